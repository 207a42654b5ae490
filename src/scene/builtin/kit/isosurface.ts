import type { Bounds } from '../../bounds.ts';
import { normalize, type Vec3 } from '../../vector.ts';
import type { Field } from './fields.ts';
import type { Shape } from './shapes.ts';

/** Space is searched in blocks of this many cells a side, which are halved only where the surface is near. */
const BLOCK = 8;
/** How near that is, in block sides from the middle. It allows for fields that overstate a distance a little. */
const REACH = 1.15;

/** A field's values on a grid: exact near the surface, and right in sign elsewhere. */
interface Grid {
  readonly values: Float32Array;
  /** From a node to its neighbours in x, y and z. */
  readonly strides: Vec3;
}

/** The surface of a field by surface nets: a vertex in each cell that it crosses. It must lie inside `bounds`. */
export function isosurface(field: Field, bounds: Bounds, cell: number): Shape & { normals: Vec3[] } {
  const { values, strides } = sample(field, bounds, cell);
  const vertexOf = new Int32Array(values.length).fill(-1);
  /** For each vertex, the sum of its cell's crossings as xyz, and their count. */
  const sums: Float64Array[] = [];
  const crossing = new Float64Array(4).fill(1);
  const indices: number[] = [];
  for (let node = 0; node < values.length - strides[2]; node++) {
    for (let axis = 0; axis < 3; axis++) {
      const next = node + strides[axis];
      if (values[node] < 0 === values[next] < 0) continue;
      const t = values[node] / (values[node] - values[next]);
      strides.forEach((stride, i) => {
        const steps = Math.floor((i < 2 ? node % strides[i + 1] : node) / stride);

        crossing[i] = bounds.min[i] + cell * (steps + (i === axis ? t : 0));
      });
      const [u, v] = [strides[(axis + 1) % 3], strides[(axis + 2) % 3]];
      const quad = [node, node - u, node - u - v, node - v].map((corner) => {
        if (vertexOf[corner] < 0) vertexOf[corner] = sums.push(new Float64Array(4)) - 1;
        for (let i = 0; i < 4; i++) sums[vertexOf[corner]][i] += crossing[i];
        return vertexOf[corner];
      });
      const [a, b, c, d] = values[node] < 0 ? quad : quad.reverse();
      indices.push(a, b, c, a, c, d);
    }
  }
  const points = sums.map((sum): Vec3 => [sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3]]);
  return { points, indices, normals: points.map((point) => gradient(field, point, cell / 3)) };
}

/** From the four corners of a tetrahedron. It shows detail that is too fine for the grid. */
function gradient(field: Field, [x, y, z]: Vec3, step: number): Vec3 {
  const a = field(x + step, y - step, z - step);
  const b = field(x - step, y - step, z + step);
  const c = field(x - step, y + step, z - step);
  const d = field(x + step, y + step, z + step);
  return normalize([a - b - c + d, c - a - b + d, b - a - c + d]);
}

function sample(field: Field, { min, max }: Bounds, cell: number): Grid {
  const size = min.map((low, axis) => BLOCK * Math.ceil((max[axis] - low) / cell / BLOCK));
  const strides: Vec3 = [1, size[0], size[0] * size[1]];
  const values = new Float32Array(strides[2] * size[2]);

  const visit = (x: number, y: number, z: number, side: number): void => {
    const middle = (side - 1) / 2;
    const value = field(
      min[0] + cell * (x + middle),
      min[1] + cell * (y + middle),
      min[2] + cell * (z + middle),
    );
    const first = x + y * strides[1] + z * strides[2];
    if (side > 1 && Math.abs(value) < REACH * side * cell) {
      const half = side / 2;
      for (let i = 0; i < 8; i++)
        visit(x + half * (i & 1), y + half * ((i >> 1) & 1), z + half * (i >> 2), half);
      return;
    }

    for (let row = 0; row < side * side; row++) {
      const start = first + (row % side) * strides[1] + Math.floor(row / side) * strides[2];
      for (let i = 0; i < side; i++) values[start + i] = value;
    }
  };
  for (let z = 0; z < size[2]; z += BLOCK)
    for (let y = 0; y < size[1]; y += BLOCK) for (let x = 0; x < size[0]; x += BLOCK) visit(x, y, z, BLOCK);
  return { values, strides };
}
