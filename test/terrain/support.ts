import fc from 'fast-check';
import { expect } from 'vitest';
import { noise } from '../../src/scene/builtin/kit/random.ts';

/** A grid from a function of column and row. */
export function gridOf(columns, rows, heightAt, rest = {}) {
  const heights = Float32Array.from({ length: columns * rows }, (_, at) =>
    heightAt(at % columns, Math.floor(at / columns)),
  );
  return { heights, columns, rows, ...rest };
}

/** Smooth hills, with a patch of rough ground. */
export const hills =
  (seed, roughness = 3) =>
  (x, y) =>
    20 * Math.sin(x / 9 + seed) * Math.cos(y / 7 - seed) +
    (Math.sin(x / 13 + y / 17 + seed) > 0.3 ? roughness * noise(seed, 1000 * y + x) : 0);

const side = fc.oneof(fc.integer({ min: 2, max: 70 }), fc.constantFrom(2, 3, 16, 17, 18, 33, 64, 65, 66));

/** Grids of any size, some of whole numbers, some with holes, some with their edges kept. */
export const anyGrid = fc
  .record({
    columns: side,
    rows: side,
    seed: fc.nat(1000),
    holes: fc.constantFrom('none', 'none', 'lake', 'specks'),
    isWhole: fc.boolean(),
    keepEdges: fc.constantFrom(false, false, true),
  })
  .map(({ columns, rows, seed, holes, isWhole, keepEdges }) => {
    const ground = hills(seed);
    const isHole = (x, y) =>
      holes === 'lake'
        ? Math.hypot(x - (seed % columns), y - (seed % rows)) < columns / 4
        : holes === 'specks' && noise(seed + 1, 1000 * y + x) < 0.02;
    const heightAt = (x, y) =>
      isHole(x, y) ? Number.NaN : 1000 + (isWhole ? Math.round(ground(x, y)) : ground(x, y));
    return gridOf(columns, rows, heightAt, { cellSize: [3, 2], keepEdges });
  });

/** Each triangle as three [column, row, height], from positions. */
export function trianglesOf({ positions, indices }, cellSize = [1, 1]) {
  const corner = (vertex) => [
    Math.round(positions[3 * vertex] / cellSize[0]),
    Math.round(positions[3 * vertex + 2] / cellSize[1]),
    positions[3 * vertex + 1],
  ];
  return Array.from({ length: indices.length / 3 }, (_, i) =>
    [0, 1, 2].map((k) => corner(indices[3 * i + k])),
  );
}

const cross = (a, b, c) => (b[1] - a[1]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[1] - a[1]);

/** The mesh's height at each point of the grid, by brute force: NaN where no triangle covers it. */
export function surfaceOf(triangles, { columns, rows }) {
  const surface = new Float64Array(columns * rows).fill(Number.NaN);
  for (const [a, b, c] of triangles) {
    const area = cross(a, b, c);
    for (let y = Math.min(a[1], b[1], c[1]); y <= Math.max(a[1], b[1], c[1]); y++) {
      for (let x = Math.min(a[0], b[0], c[0]); x <= Math.max(a[0], b[0], c[0]); x++) {
        const [u, v, w] = [cross([x, y], b, c), cross(a, [x, y], c), cross(a, b, [x, y])];
        if (Math.min(u * area, v * area, w * area) >= 0)
          surface[y * columns + x] = (u * a[2] + v * b[2] + w * c[2]) / area;
      }
    }
  }
  return surface;
}

/** The largest error at any covered point. */
export function maxErrorOf(triangles, grid) {
  return surfaceOf(triangles, grid).reduce(
    (most, height, at) => (Number.isNaN(height) ? most : Math.max(most, Math.abs(height - grid.heights[at]))),
    0,
  );
}

/** Fails on a crack, a T-junction, an overlap, a flipped triangle, a covered hole or uncovered ground. */
export function expectSound(triangles, grid) {
  const { columns, rows, heights } = grid;
  const at = ([x, y]) => y * columns + x;
  const isHole = (x, y) => Number.isNaN(heights[y * columns + x]);
  const faults = [];
  const vertices = new Set(triangles.flat().map(at));
  const edges = new Map();
  for (const triangle of triangles) {
    if (!(cross(...(triangle as [number[], number[], number[]])) > 0))
      faults.push(`flat or flipped: ${triangle.join(' ')}`);
    for (const [i, from] of triangle.entries()) {
      const to = triangle[(i + 1) % 3];
      if (edges.has(`${at(from)} ${at(to)}`)) faults.push(`overlap at ${from} ${to}`);
      edges.set(`${at(from)} ${at(to)}`, [from, to]);
    }
  }
  for (const [from, to] of edges.values()) {
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const steps = greatestDivisor(Math.abs(dx), Math.abs(dy));
    for (let step = 1; step < steps; step++)
      if (vertices.has(at([from[0] + (dx / steps) * step, from[1] + (dy / steps) * step])))
        faults.push(`T-junction on ${from} ${to}`);
    const isOnEdge = (dx === 0 && from[0] % (columns - 1) === 0) || (dy === 0 && from[1] % (rows - 1) === 0);
    const isByHole = [-1, 0, 1].some((x) => [-1, 0, 1].some((y) => isHole(from[0] + x, from[1] + y)));
    if (!edges.has(`${at(to)} ${at(from)}`) && !isOnEdge && !(isByHole && steps === 1))
      faults.push(`crack at ${from} ${to}`);
  }
  const surface = surfaceOf(triangles, grid);
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) {
      if (isHole(x, y) && !Number.isNaN(surface[at([x, y])])) faults.push(`hole covered at ${x},${y}`);
      const cell = [
        [x, y],
        [x + 1, y],
        [x, y + 1],
        [x + 1, y + 1],
      ];
      if (x === columns - 1 || y === rows - 1 || cell.some(([i, j]) => isHole(i, j))) continue;
      if (cell.some(([i, j]) => Number.isNaN(surface[at([i, j])])))
        faults.push(`ground missing at ${x},${y}`);
    }
  }
  expect(faults.slice(0, 5)).toEqual([]);
}

const greatestDivisor = (a, b) => (b === 0 ? a : greatestDivisor(b, a % b));
