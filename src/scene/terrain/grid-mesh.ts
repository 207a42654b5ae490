import type { HeightField } from './height-field.ts';

/** Triangles whose vertices are points of a height field. They are counter-clockwise from above. */
export interface GridMesh {
  /** For each vertex, its place in `heights`, in rising order. */
  readonly points: Uint32Array;
  readonly indices: Uint32Array;
}

/** An ordinary mesh, with x east, y up and z south. */
export interface TerrainGeometry {
  readonly positions: Float32Array;
  /** Those of the full grid. */
  readonly normals: Float32Array;
  /** For a picture with a pixel for each point. */
  readonly uvs: Float32Array;
  readonly indices: Uint32Array;
}

/** From three points for each triangle, in any order of triangles. The same triangles always give the same mesh. */
export function gridMeshOf({ heights }: HeightField, corners: Uint32Array): GridMesh {
  const vertexAt = new Uint32Array(heights.length);
  let vertexCount = 0;
  for (const point of corners) {
    vertexCount += 1 - vertexAt[point];
    vertexAt[point] = 1;
  }
  const points = new Uint32Array(vertexCount);
  for (let point = 0, vertex = 0; vertex < vertexCount; point++) {
    if (vertexAt[point] === 0) continue;
    points[vertex] = point;
    vertexAt[point] = vertex++;
  }
  // No two triangles start with the same two vertices.
  const unsorted = corners.map((point) => vertexAt[point]);
  return { points, indices: sortedByCorner(sortedByCorner(unsorted, 1, vertexCount), 0, vertexCount) };
}

/** A stable counting sort of triangles. */
function sortedByCorner(indices: Uint32Array, corner: number, vertexCount: number): Uint32Array {
  const starts = new Uint32Array(vertexCount + 1);
  for (let at = corner; at < indices.length; at += 3) starts[indices[at] + 1] += 3;
  for (let vertex = 0; vertex < vertexCount; vertex++) starts[vertex + 1] += starts[vertex];
  const sorted = new Uint32Array(indices.length);
  for (let at = 0; at < indices.length; at += 3) {
    const vertex = indices[at + corner];
    for (let i = 0; i < 3; i++) sorted[starts[vertex]++] = indices[at + i];
  }
  return sorted;
}

export function geometryOfGridMesh(field: HeightField, { points, indices }: GridMesh): TerrainGeometry {
  const { heights, columns, rows, cellSize } = field;
  const positions = new Float32Array(3 * points.length);
  const normals = new Float32Array(3 * points.length);
  const uvs = new Float32Array(2 * points.length);
  const slope = (point: number, stride: number, place: number, count: number): number => {
    const behind = Number(place > 0 && !Number.isNaN(heights[point - stride]));
    const ahead = Number(place < count - 1 && !Number.isNaN(heights[point + stride]));
    return (heights[point + ahead * stride] - heights[point - behind * stride]) / (ahead + behind || 1);
  };
  for (const [vertex, point] of points.entries()) {
    const column = point % columns;
    const row = (point - column) / columns;
    const east = slope(point, 1, column, columns) / cellSize[0];
    const south = slope(point, columns, row, rows) / cellSize[1];
    const length = Math.hypot(east, 1, south);
    positions.set([column * cellSize[0], heights[point], row * cellSize[1]], 3 * vertex);
    normals.set([-east / length, 1 / length, -south / length], 3 * vertex);
    uvs.set([(column + 0.5) / columns, (row + 0.5) / rows], 2 * vertex);
  }
  return { positions, normals, uvs, indices };
}
