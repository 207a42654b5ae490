import { inSlices } from '../../../time-slices.ts';
import { concatenate, gather, hashWords, renumberWith } from '../arrays.ts';
import { type Geometry, sizeOf } from '../geometry.ts';
import { AXES, Partition } from './partition.ts';

/** Enough to make blocks equal to within about a tenth. */
const SAMPLES_PER_BLOCK = 256;

/** A block that is only copied out of the source when a worker is free for it. */
export interface PlannedBlock {
  readonly triangles: number;
  extract(): Geometry;
}

/**
 * Cuts a mesh into about `count` compact blocks, in O(triangles) and in slices of time. A vertex has the block that
 * it lies in, and a triangle that of its first vertex.
 */
export async function splitSource(geometry: Geometry, count: number): Promise<PlannedBlock[]> {
  const { positions, indices } = geometry;
  const triangleCount = sizeOf(geometry);
  const sampled = new Uint32Array(count * SAMPLES_PER_BLOCK).map(
    (_, i, { length }) => indices[3 * Math.floor((i * triangleCount) / length)],
  );
  const partition = await Partition.of(gather(positions, sampled, 3), count, AXES);
  const homes = new Uint16Array(positions.length / 3);
  await inSlices(homes.length, (start, end) => {
    for (let vertex = start; vertex < end; vertex++) homes[vertex] = partition.cellAt(positions, 3 * vertex);
  });
  const owned = await trianglesOfBlocks(indices, homes, count);
  const halos = await findHalos(geometry, homes, count);
  const table = new Uint32Array(homes.length);
  return owned
    .map((own, block) => ({
      triangles: own.length,
      extract: () => extract(geometry, own, halos[block], table),
    }))
    .filter((block) => block.triangles > 0);
}

/** A counting sort like `bucket`, but in slices of time and with no array of keys. Each block's triangles stay in rising order. */
async function trianglesOfBlocks(
  indices: Uint32Array,
  homes: Uint16Array,
  count: number,
): Promise<Uint32Array[]> {
  const sizes = new Uint32Array(count);
  await inSlices(indices.length / 3, (start, end) => {
    for (let triangle = start; triangle < end; triangle++) sizes[homes[indices[3 * triangle]]]++;
  });
  const owned = Array.from(sizes, (size) => new Uint32Array(size));
  sizes.fill(0);
  await inSlices(indices.length / 3, (start, end) => {
    for (let triangle = start; triangle < end; triangle++) {
      const block = homes[indices[3 * triangle]];
      owned[block][sizes[block]++] = triangle;
    }
  });
  return owned;
}

/**
 * For each block, the triangles of others that share a position with it. Positions are told apart by a hash alone,
 * since a triangle too many in a halo does no harm.
 */
async function findHalos(
  { positions, indices }: Geometry,
  homes: Uint16Array,
  count: number,
): Promise<Uint32Array[]> {
  const point = new Float32Array(3);
  const words = new Uint32Array(point.buffer);
  const keyOf = (vertex: number): number => {
    // Adding zero turns -0 into 0, and the shift keeps the key a small integer.
    for (let axis = 0; axis < 3; axis++) point[axis] = positions[3 * vertex + axis] + 0;
    return hashWords(words, 0, 3) >> 1;
  };

  /** For each position that a triangle of another block reaches, every block that may use it. */
  const users = new Map<number, number[]>();
  await inSlices(indices.length / 3, (start, end) => {
    for (let corner = 3 * start; corner < 3 * end; corner++) {
      const owner = homes[indices[corner - (corner % 3)]];
      const home = homes[indices[corner]];
      if (home === owner) continue;
      const key = keyOf(indices[corner]);
      const blocks = users.get(key) ?? [];
      for (const block of [home, owner]) if (!blocks.includes(block)) blocks.push(block);
      users.set(key, blocks);
    }
  });
  const isShared = new Uint8Array(homes.length);
  await inSlices(homes.length, (start, end) => {
    for (let vertex = start; vertex < end; vertex++) isShared[vertex] = Number(users.has(keyOf(vertex)));
  });

  const halos = Array.from({ length: count }, (): number[] => []);
  await inSlices(indices.length / 3, (start, end) => {
    for (let corner = 3 * start; corner < 3 * end; corner++) {
      if (!isShared[indices[corner]]) continue;
      const triangle = Math.floor(corner / 3);
      for (const block of users.get(keyOf(indices[corner])) ?? [])
        if (block !== homes[indices[3 * triangle]] && halos[block].at(-1) !== triangle)
          halos[block].push(triangle);
    }
  });
  return halos.map((halo) => Uint32Array.from(halo));
}

/** `own` is in rising order, and so in the order of the parts. */
function extract(geometry: Geometry, own: Uint32Array, halo: Uint32Array, table: Uint32Array): Geometry {
  const corners = gather(geometry.indices, concatenate(Uint32Array, [own, halo]), 3);
  const { ids: indices, firsts } = renumberWith(table, corners);
  const vertices = gather(corners, firsts);
  let [partEnd, taken] = [0, 0];
  const parts = geometry.parts.map((part) => {
    const before = taken;
    partEnd += part.triangles;
    while (taken < own.length && own[taken] < partEnd) taken++;
    return { ...part, triangles: taken - before };
  });
  const { positions, normals, uvs, tangents, colors } = geometry;
  return {
    ...geometry,
    indices,
    positions: gather(positions, vertices, 3),
    normals: normals && gather(normals, vertices, 3),
    uvs: uvs && gather(uvs, vertices, 2),
    tangents: tangents && gather(tangents, vertices),
    colors: colors && gather(colors, vertices, 4),
    parts: [...parts, { triangles: halo.length, textured: false }],
  };
}
