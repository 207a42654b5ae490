import type { Vec3 } from '../../vector.ts';

/** About the distance from a point to a surface: negative inside, and never much too large. */
export type Field = (x: number, y: number, z: number) => number;

/** A rod with round ends, whose radius changes along it. `depth` below 1 flattens it in z. */
export function limb([ax, ay, az]: Vec3, [bx, by, bz]: Vec3, from: number, to = from, depth = 1): Field {
  const [dx, dy, dz] = [bx - ax, by - ay, bz - az];
  const squared = dx * dx + dy * dy + dz * dz;
  return (x, y, z) => {
    const t = Math.min(Math.max(((x - ax) * dx + (y - ay) * dy + (z - az) * dz) / squared, 0), 1);
    const away = Math.sqrt(
      (x - ax - t * dx) ** 2 + (y - ay - t * dy) ** 2 + ((z - az - t * dz) / depth) ** 2,
    );
    return (away - from - t * (to - from)) * depth;
  };
}

export function ellipsoid([cx, cy, cz]: Vec3, radii: number | Vec3): Field {
  const [rx, ry, rz] = typeof radii === 'number' ? [radii, radii, radii] : radii;
  const deepest = Math.min(rx, ry, rz);
  return (x, y, z) => {
    const u = (x - cx) / rx;
    const v = (y - cy) / ry;
    const w = (z - cz) / rz;
    const level = Math.sqrt(u * u + v * v + w * w);
    const slope = Math.sqrt((u / rx) ** 2 + (v / ry) ** 2 + (w / rz) ** 2);
    return slope > 0 ? Math.max((level * (level - 1)) / slope, -deepest) : -deepest;
  };
}

/** The union of solids, with a fillet of about this width where they meet. */
export function blend(width: number, ...fields: Field[]): Field {
  return (x, y, z) => {
    let distance = Infinity;
    for (const field of fields) distance = softMin(distance, field(x, y, z), width);
    return distance;
  };
}

/** A solid with another cut out of it, softly. */
export const without =
  (width: number, solid: Field, cut: Field): Field =>
  (x, y, z) =>
    -softMin(-solid(x, y, z), cut(x, y, z), width);

/** Skips a costly field where it is far away. The ball must hold all of it. */
export function within([cx, cy, cz]: Vec3, radius: number, field: Field): Field {
  return (x, y, z) => {
    const distance = Math.sqrt((x - cx) ** 2 + (y - cy) ** 2 + (z - cz) ** 2) - radius;
    return distance > radius / 4 ? distance : field(x, y, z);
  };
}

/** The half at +x, and its mirror image. */
export const mirrored =
  (field: Field): Field =>
  (x, y, z) =>
    field(Math.abs(x), y, z);

/** A field turned about y, in degrees, and then moved. */
export function placed([px, py, pz]: Vec3, turn: number, field: Field): Field {
  const [sine, cosine] = [Math.sin((turn * Math.PI) / 180), Math.cos((turn * Math.PI) / 180)];
  return (x, y, z) => field((x - px) * cosine - (z - pz) * sine, y - py, (x - px) * sine + (z - pz) * cosine);
}

function softMin(a: number, b: number, width: number): number {
  const overlap = Math.max(width - Math.abs(a - b), 0);
  return Math.min(a, b) - (overlap * overlap) / (4 * width);
}
