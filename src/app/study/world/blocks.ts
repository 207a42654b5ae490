import type { Color, MaterialData, MeshData, Vec3 } from '../../../index.ts';

/** The radius and the height of each rim of a turned shape, from the bottom up. */
type Outline = readonly (readonly [radius: number, y: number])[];

/** Collects flat-shaded solids into one mesh, with a part for each colour. */
export class Blocks {
  private readonly cornersByMaterial = new Map<string, number[]>();

  /** Its corners run counter-clockwise, as seen from the front. */
  face(color: string, ...corners: Vec3[]): this {
    const list = this.cornersByMaterial.get(color) ?? [];
    for (let next = 2; next < corners.length; next++)
      list.push(...corners[0], ...corners[next - 1], ...corners[next]);
    this.cornersByMaterial.set(color, list);
    return this;
  }

  /** A level rectangle that faces up. */
  floor(color: string, [x, y, z]: Vec3, width: number, depth: number): this {
    return this.face(color, ...rectangle([x, y, z], width, depth));
  }

  /** It stands on `foot`. Its top may be smaller by the factors of `taper`, along x and z. */
  box(
    color: string,
    foot: Vec3,
    [width, height, depth]: Vec3,
    taper: readonly [number, number] = [1, 1],
  ): this {
    const top = rectangle([foot[0], foot[1] + height, foot[2]], width * taper[0], depth * taper[1]);
    return this.loft(color, [rectangle(foot, width, depth), top]);
  }

  /** Turned about the upright through `foot`. */
  turned(color: string, [x, y, z]: Vec3, outline: Outline, sides = 8): this {
    const rims = outline.map(([radius, height]) =>
      Array.from({ length: sides }, (_, side): Vec3 => {
        const angle = (2 * Math.PI * side) / sides;
        return [x + radius * Math.sin(angle), y + height, z + radius * Math.cos(angle)];
      }),
    );
    return this.loft(color, rims);
  }

  ball(color: string, center: Vec3, radius: number, height = radius): this {
    const outline = [-1.3, -0.5, 0.5, 1.3].map(
      (rise) => [radius * Math.cos(rise), height * Math.sin(rise)] as const,
    );
    return this.turned(color, center, outline);
  }

  /** It keeps its full detail: nothing but the statue may change. */
  build(name: string, finish: MaterialData = {}): MeshData {
    const groups = [...this.cornersByMaterial];
    const partOf = (color: Color, corners: number[]) => ({
      material: { ...finish, color },
      triangles: corners.length / 9,
    });
    return {
      name,
      positions: groups.flatMap(([, corners]) => corners),
      parts: groups.map(([color, corners]) => partOf(color, corners)),
      front: 'counter-clockwise',
      levels: [],
    };
  }

  private loft(color: string, rims: readonly Vec3[][]): this {
    for (const [index, upper] of rims.slice(1).entries()) {
      const lower = rims[index];
      for (const side of lower.keys()) {
        const next = (side + 1) % lower.length;
        this.face(color, lower[side], lower[next], upper[next], upper[side]);
      }
    }
    return this.face(color, ...rims[0].toReversed()).face(color, ...rims[rims.length - 1]);
  }
}

function rectangle([x, y, z]: Vec3, width: number, depth: number): Vec3[] {
  const [west, east, north, south] = [x - width / 2, x + width / 2, z - depth / 2, z + depth / 2];
  return [
    [west, y, south],
    [east, y, south],
    [east, y, north],
    [west, y, north],
  ];
}
