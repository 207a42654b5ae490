import type { Bounds } from '../../bounds.ts';
import { add, normalize, scale, type Vec3 } from '../../vector.ts';
import type { Field } from './fields.ts';
import type { Shape } from './shapes.ts';

/** Space is searched in blocks of this many cells a side, and only those near the surface are sampled. */
const BLOCK = 4;
/** Fields may overstate a distance by up to this factor. */
const SLACK = 1.5;

/** The surface of a field by surface nets: a vertex in each cell that it crosses. It must lie inside `bounds`. */
export function isosurface(field: Field, { min, max }: Bounds, cell: number): Shape & { normals: Vec3[] } {
  const size = min.map((low, axis) => BLOCK * Math.ceil((max[axis] - low) / cell / BLOCK + 0.25));
  const strides = [1, size[0], size[0] * size[1]];
  const pointOf = (node: number): Vec3 => [
    min[0] + cell * (node % size[0]),
    min[1] + cell * (Math.floor(node / strides[1]) % size[1]),
    min[2] + cell * Math.floor(node / strides[2]),
  ];
  const { values, near } = sample(field, size, strides, pointOf, cell);

  const vertexOf = new Map<number, number>();
  const crossings: { sum: Vec3; count: number }[] = [];
  const indices: number[] = [];
  for (const node of near) {
    for (let axis = 0; axis < 3; axis++) {
      const here = values[node];
      const there = values[node + strides[axis]];
      if (here < 0 === there < 0) continue;
      const start = pointOf(node);
      const offset = (cell * here) / (here - there);
      const crossing = add(start, [
        axis === 0 ? offset : 0,
        axis === 1 ? offset : 0,
        axis === 2 ? offset : 0,
      ]);
      const [u, v] = [strides[(axis + 1) % 3], strides[(axis + 2) % 3]];
      const quad = [node, node - u, node - u - v, node - v].map((corner) => {
        const vertex = vertexOf.get(corner) ?? crossings.push({ sum: [0, 0, 0], count: 0 }) - 1;
        vertexOf.set(corner, vertex);
        crossings[vertex].sum = add(crossings[vertex].sum, crossing);
        crossings[vertex].count++;
        return vertex;
      });
      const [a, b, c, d] = here < 0 ? quad : quad.reverse();
      indices.push(a, b, c, a, c, d);
    }
  }
  const points = crossings.map(({ sum, count }) => scale(sum, 1 / count));
  return { points, indices, normals: points.map((point) => gradient(field, point, cell / 2)) };
}

function sample(
  field: Field,
  size: number[],
  strides: number[],
  pointOf: (node: number) => Vec3,
  cell: number,
): { values: Float32Array; near: number[] } {
  const values = new Float32Array(size[0] * size[1] * size[2]);
  const near: number[] = [];
  const offsets = Array.from(
    { length: BLOCK ** 3 },
    (_, i) =>
      (i % BLOCK) + (Math.floor(i / BLOCK) % BLOCK) * strides[1] + Math.floor(i / BLOCK ** 2) * strides[2],
  );
  const half = (cell * BLOCK) / 2;
  for (let z = 0; z < size[2]; z += BLOCK) {
    for (let y = 0; y < size[1]; y += BLOCK) {
      for (let x = 0; x < size[0]; x += BLOCK) {
        const first = x + y * strides[1] + z * strides[2];
        const middle = field(...add(pointOf(first), [half, half, half]));
        const isNear = Math.abs(middle) < SLACK * Math.sqrt(3) * half;
        for (const offset of offsets) {
          values[first + offset] = isNear ? field(...pointOf(first + offset)) : middle;
          if (isNear) near.push(first + offset);
        }
      }
    }
  }
  return { values, near };
}

/** From the four corners of a tetrahedron. */
function gradient(field: Field, [x, y, z]: Vec3, step: number): Vec3 {
  const a = field(x + step, y - step, z - step);
  const b = field(x - step, y - step, z + step);
  const c = field(x - step, y + step, z - step);
  const d = field(x + step, y + step, z + step);
  return normalize([a - b - c + d, c - a - b + d + 1e-12, b - a - c + d]);
}
