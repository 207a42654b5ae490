import type { Bounds } from '../../bounds.ts';
import { axesOf } from '../../camera.ts';
import { add, cross, dot, lerp, normalize, scale, subtract, type Vec3 } from '../../vector.ts';

/** A closed solid with its faces turned outwards. */
export interface Shape {
  readonly points: readonly Vec3[];
  readonly indices: readonly number[];
}

/** The outline of a turned part, from the bottom up. */
export type Profile = readonly (readonly [radius: number, height: number])[];

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

/** A skin over rings of equally many points, with a flat cap on each end. The end rings must be convex. */
export function loft(rings: readonly (readonly Vec3[])[]): Shape {
  const points = rings.flat();
  const size = rings[0].length;
  const indices: number[] = [];
  let volume = 0;
  const coincide = (a: number, b: number): boolean =>
    points[a].every((value, axis) => value === points[b][axis]);
  const addTriangle = (a: number, b: number, c: number): void => {
    if (coincide(a, b) || coincide(b, c) || coincide(c, a)) return;
    indices.push(a, b, c);
    volume += dot(points[a], cross(points[b], points[c]));
  };
  const last = points.length - size;
  for (let here = 0; here < last; here++) {
    const next = here - (here % size) + ((here + 1) % size);
    addTriangle(here, next, next + size);
    addTriangle(here, next + size, here + size);
  }
  for (let i = 1; i < size - 1; i++) {
    addTriangle(0, i + 1, i);
    addTriangle(last, last + i, last + i + 1);
  }
  return { points, indices: volume < 0 ? indices.reverse() : indices };
}

/** A box around the origin. `edge` rounds all its edges, and `corner` the upright ones, in `steps` each. */
export function roundedBox([width, height, depth]: Vec3, edge: number, corner: number, steps: number): Shape {
  const arc = (rounded: boolean): number[] => (rounded ? times(steps + 1, (i) => i / steps) : [1]);
  const sine = (quarters: number): number => Math.sin((quarters * Math.PI) / 2);
  const ring = (side: number, climb: number): Vec3[] => {
    const radius = corner - edge + edge * sine(climb);
    const y = side * (height / 2 - edge + edge * sine(1 - climb));
    return [
      [1, 1],
      [-1, 1],
      [-1, -1],
      [1, -1],
    ].flatMap(([signX, signZ]) =>
      arc(corner > 0).map((turn): Vec3 => {
        const along = signX === signZ ? turn : 1 - turn;
        const x = width / 2 - corner + radius * sine(1 - along);
        return [signX * x, y, signZ * (depth / 2 - corner + radius * sine(along))];
      }),
    );
  };
  const climbs = arc(edge > 0);
  return loft([
    ...climbs.map((climb) => ring(-1, climb)),
    ...climbs.toReversed().map((climb) => ring(1, climb)),
  ]);
}

/** A profile turned about the y axis. */
export function lathe(profile: Profile, sides: number): Shape {
  const angles = times(sides, (i) => (2 * Math.PI * (i + 0.5)) / sides);
  return loft(
    profile.map(([radius, y]) =>
      angles.map((angle) => [radius * Math.cos(angle), y, radius * Math.sin(angle)]),
    ),
  );
}

/** Part of a circle in a profile, between two latitudes in degrees. */
export function bulge(
  radius: number,
  center: readonly [number, number],
  from: number,
  to: number,
  steps: number,
): Profile {
  return times(steps + 1, (i) => {
    const latitude = from + ((to - from) * i) / steps;
    const angle = (latitude * Math.PI) / 180;
    const reach = Math.abs(latitude) === 90 ? 0 : radius * Math.cos(angle);
    return [center[0] + reach, center[1] + radius * Math.sin(angle)];
  });
}

/** An ellipse swept along a path. `radiiAt` gives its half width and half thickness, from 0 to 1 along the path. */
export function sweep(
  path: readonly Vec3[],
  radiiAt: (t: number) => readonly [number, number],
  sides: number,
): Shape {
  const last = path.length - 1;
  // The width starts out level, and is then carried along so that the skin does not twist.
  let across = axesOf({ eye: path[0], target: path[1] }).right;
  return loft(
    path.map((center, i) => {
      const forward = normalize(subtract(path[Math.min(i + 1, last)], path[Math.max(i - 1, 0)]));
      across = normalize(subtract(across, scale(forward, dot(across, forward))));
      const [width, thickness] = radiiAt(i / last);
      const up = cross(across, forward);
      return times(sides, (j) => {
        const angle = (2 * Math.PI * j) / sides;
        return add(
          center,
          add(scale(across, width * Math.cos(angle)), scale(up, thickness * Math.sin(angle))),
        );
      });
    }),
  );
}

/** A path with each corner replaced by a curve that starts up to `reach` before it. */
export function roundCorners(path: readonly Vec3[], reach: number, steps: number): Vec3[] {
  return path.flatMap((corner, i) => {
    if (i === 0 || i === path.length - 1) return [corner];
    const [from, to] = [path[i - 1], path[i + 1]].map((other) =>
      lerp(corner, other, Math.min(0.49, reach / Math.hypot(...subtract(other, corner)))),
    );
    return times(steps + 1, (step) => curve(from, corner, to, step / steps));
  });
}

/** A point of a quadratic Bézier curve. */
export const curve = (from: Vec3, control: Vec3, to: Vec3, t: number): Vec3 =>
  lerp(lerp(from, control, t), lerp(control, to, t), t);

/** A box with other boxes cut out of it, as one skin with no inner faces. */
export function carved(block: Bounds, holes: readonly Bounds[]): Shape {
  const planes = [0, 1, 2].map((axis) => {
    const cuts = [block, ...holes].flatMap(({ min, max }) => [min[axis], max[axis]]);
    const inside = cuts.filter((cut) => cut >= block.min[axis] && cut <= block.max[axis]);
    return [...new Set(inside.map((cut) => Math.round(cut * 1e5) / 1e5))].sort((a, b) => a - b);
  });
  const isSolid = (cell: number[]): boolean => {
    const center = cell.map((i, axis) => (planes[axis][i] + planes[axis][i + 1]) / 2);
    const holds = ({ min, max }: Bounds): boolean =>
      center.every((at, axis) => at > min[axis] && at < max[axis]);
    return holds(block) && !holes.some(holds);
  };
  const points: Vec3[] = [];
  const indices: number[] = [];
  const [columns, rows, layers] = planes.map((list) => list.length);
  for (let i = 0; i < columns * rows * layers; i++) {
    const cell = [i % columns, Math.floor(i / columns) % rows, Math.floor(i / (columns * rows))];
    for (let axis = 0; axis < 3; axis++) {
      const solid = isSolid(cell);
      if (solid === isSolid(cell.with(axis, cell[axis] - 1))) continue;
      indices.push(
        ...(solid ? [0, 2, 1, 0, 3, 2] : [0, 1, 2, 0, 2, 3]).map((corner) => points.length + corner),
      );
      for (const [u, v] of [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ]) {
        const at = (along: number): number => planes[along][cell[along] + [0, u, v][(along - axis + 3) % 3]];
        points.push([at(0), at(1), at(2)]);
      }
    }
  }
  return { points, indices };
}
