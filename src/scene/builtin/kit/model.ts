import type { MaterialData } from '../../material.ts';
import type { MeshData } from '../../mesh.ts';
import { type Placement, toMatrix } from '../../transform.ts';
import type { Vec3 } from '../../vector.ts';
import { bulge, lathe, type Profile, roundCorners, roundedBox, type Shape, sweep } from './shapes.ts';

interface BoxOptions {
  /** The radius of every edge. */
  readonly round?: number;
  /** That of the upright edges, if it is larger. */
  readonly corner?: number;
  readonly rotation?: Vec3;
}

/** Collects solids into one mesh. They overlap a little where they join, so that no two faces coincide. */
export class Model {
  private readonly positions: number[] = [];
  private readonly indicesByMaterial = new Map<MaterialData, number[]>();

  /** `detail` multiplies the number of steps in every curve. */
  constructor(
    private readonly name: string,
    readonly detail = 1,
  ) {}

  /** The placement must not mirror. */
  add(material: MaterialData, shape: Shape, placement: Placement = {}): this {
    const matrix = toMatrix(placement);
    const first = this.positions.length / 3;
    for (const [x, y, z] of shape.points)
      for (let axis = 0; axis < 3; axis++)
        this.positions.push(
          matrix[axis] * x + matrix[4 + axis] * y + matrix[8 + axis] * z + matrix[12 + axis],
        );
    const indices = this.indicesByMaterial.get(material) ?? [];
    for (const index of shape.indices) indices.push(first + index);
    this.indicesByMaterial.set(material, indices);
    return this;
  }

  box(
    material: MaterialData,
    size: Vec3,
    center: Vec3,
    { round = 0, corner = round, rotation }: BoxOptions = {},
  ): this {
    const steps = this.steps(corner > 0.1 ? 5 : corner > 0.015 ? 3 : 1);
    return this.add(material, roundedBox(size, round, corner, steps), { position: center, rotation });
  }

  lathe(material: MaterialData, profile: Profile, position: Vec3 = [0, 0, 0], rotation?: Vec3): this {
    const radius = Math.max(...profile.map(([reach]) => reach));
    return this.add(material, lathe(profile, this.sides(radius)), { position, rotation });
  }

  /** It stands on `position`. */
  cylinder(material: MaterialData, radius: number, height: number, position: Vec3, rotation?: Vec3): this {
    return this.lathe(
      material,
      [
        [radius, 0],
        [radius, height],
      ],
      position,
      rotation,
    );
  }

  ball(material: MaterialData, radii: number | Vec3, center: Vec3): this {
    const sides = this.sides(typeof radii === 'number' ? radii : Math.max(...radii));
    const shape = lathe(bulge(1, [0, 0], -90, 90, Math.ceil(sides / 2)), sides);
    return this.add(material, shape, { position: center, scale: radii });
  }

  /** A bent rod, which may taper. */
  tube(material: MaterialData, path: readonly Vec3[], radius: number, endRadius = radius): this {
    const radiiAt = (t: number): [number, number] => {
      const here = radius + (endRadius - radius) * t;
      return [here, here];
    };
    return this.add(
      material,
      sweep(roundCorners(path, 5 * radius, this.steps(3)), radiiAt, this.sides(radius)),
    );
  }

  steps(usual: number): number {
    return Math.round(usual * this.detail);
  }

  /** Normals are left to the engine, which smooths all but the sharp edges. */
  build(): MeshData {
    const groups = [...this.indicesByMaterial];
    return {
      name: this.name,
      positions: Float32Array.from(this.positions),
      indices: Uint32Array.from(groups.flatMap(([, indices]) => indices)),
      parts: groups.map(([material, indices]) => ({ material, triangles: indices.length / 3 })),
      front: 'counter-clockwise',
    };
  }

  private sides(radius: number): number {
    return this.steps(radius > 0.25 ? 32 : radius > 0.06 ? 20 : 10);
  }
}

/** Both signs, for parts that come in pairs. */
export const SIDES = [-1, 1] as const;
/** The signs of x and z for parts that come in fours. */
export const CORNERS = SIDES.flatMap((x) => SIDES.map((z) => [x, z] as const));

/** The point at a distance from the y axis, a number of whole turns from +z. */
export const around = (turns: number, radius: number, y: number): Vec3 => [
  radius * Math.sin(2 * Math.PI * turns),
  y,
  radius * Math.cos(2 * Math.PI * turns),
];
