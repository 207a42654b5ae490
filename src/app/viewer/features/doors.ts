import { depthOf } from '../../../renderer/controls/moves.ts';
import { centerOf } from '../../../scene/bounds.ts';
import type { Portal } from '../../../scene/cells.ts';
import { distance } from '../../../scene/vector.ts';
import { button } from '../../shared/buttons.ts';
import { countOf, formatCount } from '../../shared/format.ts';
import type { FeatureParts } from '../feature.ts';
import type { Viewer } from '../viewer.ts';
import { hint, row, section, shownWhile } from '../widgets/layout.ts';
import { settingControl } from '../widgets/setting-control.ts';

/** Opens and closes the portals of a scene that has cells. */
export function doors(viewer: Viewer): FeatureParts {
  const { renderer } = viewer;
  const isOffered = (): boolean => renderer.scene.portals.length > 0;
  const setAll = (open: boolean): void => {
    for (const portal of renderer.scene.portals) portal.open = open;
    viewer.refresh();
  };
  const toggleAhead = (): void => {
    const portal = portalAhead(viewer);
    if (portal) portal.open = !portal.open;
    viewer.notices.inform(
      portal ? `${portal.open ? 'Opened' : 'Closed'} ${portal.name || 'a door'}.` : 'There is no door ahead.',
    );
    viewer.refresh();
  };

  const summary = hint('');
  viewer.watch(() => {
    const { portals } = renderer.scene;
    const closed = portals.filter(({ open }) => !open).length;
    summary.textContent = `${formatCount(closed)} of ${countOf(portals.length, 'portal')} closed. Rooms behind a closed one are not drawn.`;
  });
  const controls = section(
    'Doors',
    row(
      button('Door ahead', toggleAhead),
      button('Open all', () => setAll(true)),
      button('Close all', () => setAll(false)),
    ),
    summary,
    settingControl(viewer, 'debug.portals', { label: 'Outline cells and portals' }),
    settingControl(viewer, 'debug.freezeCulling', { label: 'Freeze culling' }),
  );
  return {
    commands: [{ label: 'Open or close the door ahead', key: 'n', run: toggleAhead, isOffered }],
    section: shownWhile(viewer, isOffered, controls),
  };
}

/** The cosine of the widest angle from the line of sight that still counts as ahead. */
const MIN_FACING = 0.8;

function portalAhead({ renderer: { scene, camera } }: Viewer): Portal | undefined {
  const rangeTo = ({ bounds }: Portal): number => distance(camera.eye, centerOf(bounds));
  return scene.portals
    .filter((portal) => depthOf(camera, centerOf(portal.bounds)) > MIN_FACING * rangeTo(portal))
    .sort((a, b) => rangeTo(a) - rangeTo(b))[0];
}
