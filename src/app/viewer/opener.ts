import { button } from '../shared/buttons.ts';
import { acceptDrops, chooseFiles, type FileChoice } from '../shared/choose-files.ts';
import { el } from '../shared/dom.ts';
import { type Address, foreignHostOf, type ViewState } from './address.ts';
import type { FeatureParts } from './feature.ts';
import { type Source, sourceOfFiles } from './source.ts';
import type { Viewer } from './viewer.ts';
import { showDialog } from './widgets/dialog.ts';

const FIRST_SCENE = 'scene:office';

/** The ways in: the page's address, the file dialogue, and a drop. */
export class Opener {
  /** The view in a link to a file that only the user can open. */
  private awaited: { source: Source; view: ViewState } | undefined;

  constructor(
    private readonly viewer: Viewer,
    private readonly features: readonly FeatureParts[],
  ) {
    acceptDrops(document.body, (files) => this.openFiles(files));
  }

  choose(choice: FileChoice): Promise<boolean> {
    return this.openFiles(chooseFiles(choice));
  }

  async openAddress({ source, view, problems }: Address): Promise<void> {
    const { viewer } = this;
    const { scene = source.name ? undefined : FIRST_SCENE } = source;
    const host = scene && foreignHostOf(scene, location.href);
    if (!scene) this.askForFile(source, view);
    else if (!host || (await askToFetch(scene, host))) viewer.open({ ...source, scene }, view);
    for (const problem of problems) viewer.notices.warn(`Part of the link was left out. ${problem}`);
  }

  private askForFile(source: Source, view: ViewState): void {
    this.awaited = { source, view };
    this.viewer.notices.warn(
      `This link is a view of "${source.name}", a file that was not uploaded. Open it again to get the view back.`,
    );
  }

  private openFiles(coming: Promise<File[]>): Promise<boolean> {
    return this.viewer.attempt(async () => {
      const files = await coming;
      if (files.length === 0) return;
      for (const dialog of document.querySelectorAll('dialog')) dialog.close();
      for (const { takeFiles } of this.features) if (await takeFiles?.(files)) return;
      const source = sourceOfFiles(files);
      const awaited = this.awaited?.source.name === source.name ? this.awaited : undefined;
      if (await this.viewer.open({ ...awaited?.source, ...source }, awaited?.view)) this.awaited = undefined;
    });
  }
}

/** A link could otherwise make the browser call any site, or any device on the user's own network. */
function askToFetch(scene: string, host: string): Promise<boolean> {
  return new Promise((resolve) => {
    const dialog = showDialog(
      'Fetch this model?',
      el('p', {}, `The link asks for a model from ${host}, which is not this site.`),
      el('code', { className: 'quoted' }, scene),
      el(
        'div',
        { className: 'row' },
        button('Fetch it', () => dialog.close('fetch'), 'primary'),
        button('Not now', () => dialog.close()),
      ),
    );
    dialog.addEventListener('close', () => resolve(dialog.returnValue === 'fetch'));
  });
}
