import { ProgressBar } from '../../shared/progress-bar.ts';
import type { FeatureParts } from '../feature.ts';
import { XRAY_ON } from '../looks.ts';
import type { Viewer } from '../viewer.ts';

/** Shows the greedy search, which runs beside the frames. Cancelling it goes back to the live technique. */
export function xrayProgress(viewer: Viewer): FeatureParts {
  const { renderer } = viewer;
  const bar = new ProgressBar();
  bar.element.classList.add('floating', 'aside');
  renderer.on('progress', (progress) => {
    // A load and the comparison show their own progress.
    const isShownElsewhere = viewer.progress.isRunning || document.querySelector('dialog progress') !== null;
    const isSearching = renderer.settings.xray.technique.startsWith('greedy') && !isShownElsewhere;
    if (isSearching && progress.fraction < 1) bar.show(progress, () => viewer.set(XRAY_ON));
    else bar.hide();
  });
  // Any change ends the search, and a new one starts once the view is still.
  renderer.on('change', () => bar.hide());
  return { overlay: bar.element };
}
