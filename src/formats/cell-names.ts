import { vec3 } from 'gl-matrix';
import { type Bounds, boundsOfPoints, cornersOf, encloses, overlaps, radiusOf } from '../scene/bounds.ts';
import { add } from '../scene/vector.ts';
import { IDENTITY, type ModelObject, mayNameCell } from './model.ts';
import { counted, quote } from './read-context.ts';

const BOX_TRIANGLES = 12;
/** Of a cell's radius: how near counts as touching, and how thin as flat. */
const TOLERANCE = 1e-3;

interface Placed {
  readonly object: ModelObject;
  readonly bounds: Bounds;
}

/**
 * Gives the objects named `cell_*` and `portal_*` their roles, if the file plainly means that: batteries have
 * cells too, and steel halls have portal frames. It does if a cell with a volume has other objects in it, and
 * either a portal touches that cell, or it is a mere box that holds one of them whole.
 */
export function withCellRoles(objects: ModelObject[], warn: (text: string) => void): ModelObject[] {
  if (!objects.some(({ name }) => name.startsWith('cell_'))) return objects;
  const placed = objects.map((object): Placed => ({ object, bounds: boundsOfObject(object) }));
  const cells = placed.filter(({ object }) => object.name.startsWith('cell_'));
  const portals = placed.filter(({ object }) => object.name.startsWith('portal_'));
  const others = placed.filter(({ object }) => !mayNameCell(object.name));

  const marginOf = ({ bounds }: Placed): number => TOLERANCE * radiusOf(bounds);
  const touches = (cell: Placed, portal: Placed): boolean =>
    overlaps(cell.bounds, portal.bounds, marginOf(cell));
  const hasPortal = (cell: Placed): boolean => portals.some((portal) => touches(cell, portal));
  const isRoom = (cell: Placed): boolean => {
    const { bounds } = cell;
    const margin = marginOf(cell);
    if (bounds.min.some((low, axis) => bounds.max[axis] - low <= margin)) return false;
    if (hasPortal(cell))
      return others.some(
        (other) => overlaps(bounds, other.bounds, -margin) || encloses(bounds, other.bounds, margin),
      );
    return isBox(cell) && others.some((other) => encloses(bounds, other.bounds, margin));
  };
  if (!cells.some(isRoom)) return objects;

  // Even then, a phone on a desk is no cell.
  const roles = new Map<ModelObject, ModelObject['role']>();
  for (const cell of cells) if (isBox(cell) || hasPortal(cell)) roles.set(cell.object, 'cell');
  for (const portal of portals)
    if (isBox(portal) || cells.some((cell) => touches(cell, portal))) roles.set(portal.object, 'portal');
  const [first] = roles.keys();
  warn(
    `Took ${counted(roles.size, 'object')} named cell_* or portal_*, such as ${quote(first.name)}, as cells and portals, which are not drawn. To see them, rename them.`,
  );
  return objects.map((object) => (roles.has(object) ? { ...object, role: roles.get(object) } : object));
}

const isBox = ({ object }: Placed): boolean =>
  object.mesh.pointRadius === undefined && (object.mesh.indices?.length ?? 0) <= 3 * BOX_TRIANGLES;

/** Of the first copy, which is enough to tell what a file means. */
function boundsOfObject({ mesh, origin = [0, 0, 0], matrices = IDENTITY }: ModelObject): Bounds {
  const corners = cornersOf(
    boundsOfPoints(mesh.positions.length > 0 ? mesh.positions : (mesh.lines?.positions ?? [])),
  );
  return boundsOfPoints(
    corners.flatMap((corner) => [...vec3.transformMat4([], add(corner, origin), matrices)]),
  );
}
