import { el } from '../shared/dom.ts';
import { type IconName, icon } from '../shared/icons.ts';

export interface Panel {
  readonly title: string;
  readonly icon: IconName;
  /** Called when the panel is first shown. */
  readonly build: () => HTMLElement;
}

/** Where the panel would take too much of the picture, it starts closed. */
const NARROW = '(width < 760px)';

/** Tabs beside the picture. Choosing the tab that is open closes it, and leaves the picture more room. */
export class SidePanel {
  readonly element: HTMLElement;
  private readonly tabs: HTMLButtonElement[];
  private readonly pages = new Map<Panel, HTMLElement>();
  private readonly body = el('div', { className: 'panel-body' });
  private shown: Panel | undefined;
  private lastShown: Panel;

  constructor(private readonly panels: readonly Panel[]) {
    this.tabs = panels.map((panel) => {
      const onclick = (): void => this.show(panel === this.shown ? undefined : panel);
      const { title } = panel;
      return el(
        'button',
        { type: 'button', className: 'quiet', title, ariaLabel: title, onclick },
        icon(panel.icon),
        el('span', {}, title),
      );
    });
    this.element = el(
      'aside',
      { className: 'side-panel' },
      el('nav', { ariaLabel: 'Panels' }, ...this.tabs),
      this.body,
    );
    this.lastShown = panels[0];
    this.show(matchMedia(NARROW).matches ? undefined : panels[0]);
  }

  toggle(): void {
    this.show(this.shown ? undefined : this.lastShown);
  }

  /** Opens a panel, and puts the cursor in its search box. */
  search(panel: Panel): void {
    this.show(panel);
    this.pages.get(panel)?.querySelector<HTMLElement>('input[type=search]')?.focus();
  }

  private show(panel: Panel | undefined): void {
    this.shown = panel;
    this.lastShown = panel ?? this.lastShown;
    if (panel && !this.pages.has(panel)) this.pages.set(panel, this.body.appendChild(panel.build()));
    for (const [each, page] of this.pages) page.hidden = each !== panel;
    for (const [index, tab] of this.tabs.entries()) tab.ariaExpanded = String(this.panels[index] === panel);
    this.body.hidden = !panel;
    this.element.classList.toggle('closed', !panel);
  }
}
