import type { Bounds } from '../bounds.ts';
import { facesOf } from '../lod/normals.ts';
import type { MaterialData } from '../material.ts';
import type { MeshData } from '../mesh.ts';
import { add, scale, type Vec3 } from '../vector.ts';
import { hoplite, victory, waterBearer } from './figures.ts';
import type { Field } from './kit/fields.ts';
import { isosurface } from './kit/isosurface.ts';
import { lathe } from './kit/shapes.ts';

const PLINTH_HEIGHT = 0.55;
const CELL = 0.017;
const FIGURE_BOUNDS: Bounds = { min: [-0.95, -0.1, -0.72], max: [0.95, 2.3, 0.52] };
/** How dark the deepest fold is, and the distances at which a point looks for what shades it. */
const DARKEST = 0.5;
const SHADE_REACHES = [0.03, 0.09];

const PLINTH: MaterialData = { name: 'plinth', color: '#c4bcae', roughness: 0.9 };

const STATUES = {
  victory: { figure: victory, material: { name: 'marble', color: '#f6f1e7', roughness: 0.55 } },
  hoplite: {
    figure: hoplite,
    material: { name: 'verdigris', color: '#6fae9c', roughness: 0.5, metallic: 0.15 },
  },
  'water bearer': { figure: waterBearer, material: { name: 'terracotta', color: '#dd9a6c', roughness: 0.8 } },
} satisfies Record<string, { figure: () => Field; material: MaterialData }>;

export type StatueName = keyof typeof STATUES;
export const STATUE_NAMES = Object.keys(STATUES) as StatueName[];

const made = new Map<StatueName, MeshData>();

/** A figure on a plinth, about 2.6 m tall in all. It stands on the origin and faces +z. */
export function statue(name: StatueName = 'victory'): MeshData {
  const mesh = made.get(name) ?? carve(name);
  made.set(name, mesh);
  return mesh;
}

function carve(name: StatueName): MeshData {
  const field = STATUES[name].figure();
  const figure = isosurface(field, FIGURE_BOUNDS, CELL);
  const base = plinth();
  const shades = figure.points.map((point, i) => shadeAt(field, point, figure.normals[i]));
  const baseCorners = base.positions.length / 3;
  return {
    name,
    positions: Float32Array.from([
      ...figure.points.flatMap(([x, y, z]) => [x, y + PLINTH_HEIGHT, z]),
      ...base.positions,
    ]),
    normals: Float32Array.from([...figure.normals.flat(), ...base.normals]),
    colors: Uint8Array.from(
      [...shades, ...new Array(baseCorners).fill(255)].flatMap((grey) => [grey, grey, grey, 255]),
    ),
    indices: Uint32Array.from([
      ...figure.indices,
      ...Array.from({ length: baseCorners }, (_, i) => figure.points.length + i),
    ]),
    parts: [
      { material: STATUES[name].material, triangles: figure.indices.length / 3 },
      { material: PLINTH, triangles: baseCorners / 3 },
    ],
    front: 'counter-clockwise',
  };
}

/** Ambient occlusion, as a grey from 0 to 255: the less room there is along the normal, the darker. */
function shadeAt(field: Field, point: Vec3, normal: Vec3): number {
  const room = SHADE_REACHES.map((reach) => field(...add(point, scale(normal, reach))) / (0.8 * reach));
  const open = room.reduce((sum, share) => sum + Math.min(Math.max(share, 0), 1), 0) / room.length;
  return Math.round(255 * (DARKEST + (1 - DARKEST) * open));
}

/** A square block with a moulded foot and cap, with three vertices of its own for each triangle. */
function plinth(): { positions: number[]; normals: Float32Array } {
  const { points, indices } = lathe(
    [
      [0.6, -0.01],
      [0.6, 0.1],
      [0.51, 0.16],
      [0.51, 0.43],
      [0.57, 0.48],
      [0.57, PLINTH_HEIGHT],
    ],
    4,
  );
  const positions = indices.flatMap((index) => points[index]);
  const faces = facesOf(Float32Array.from(points.flat()), Uint32Array.from(indices));
  return {
    positions,
    normals: Float32Array.from(positions, (_, i) => faces.normals[3 * Math.floor(i / 9) + (i % 3)]),
  };
}
