import type { Rgb } from '../../scene/color.ts';
import { DEFAULT_COLOR } from '../../scene/default-color.ts';
import type { MaterialData } from '../../scene/material.ts';
import { counted } from '../read-context.ts';
import { isUsablePoint } from './local-origin.ts';
import { gatherVertices, type RawLines, sequence, type Vertices } from './pack-mesh.ts';

/** Segments of one material. They may use only a few of their vertices, which may be those of a whole file. */
export interface LineRun extends RawLines {
  readonly material?: MaterialData;
}

/** One set of lines, with only the vertices in use, and the materials baked into their colours. O(segments). */
export function joinLines(runs: readonly LineRun[], warn: (text: string) => void): RawLines | undefined {
  const ends = runs.reduce((sum, run) => sum + run.indices.length, 0);
  const positions = new Float64Array(3 * ends);
  const colors = new Uint8Array(4 * ends);
  const indices = new Uint32Array(ends);
  let [written, vertexCount] = [0, 0];
  for (const run of runs) {
    const paint = painterOf(run);
    let previous = -1;
    for (let end = 0; end < run.indices.length; end += 2) {
      const pair = [run.indices[end], run.indices[end + 1]];
      if (!pair.every((vertex) => isUsablePoint(run.positions, 3 * vertex))) continue;
      for (const vertex of pair) {
        // In a polyline, each segment starts at the vertex where the last one ended.
        if (vertex !== previous) {
          for (let axis = 0; axis < 3; axis++)
            positions[3 * vertexCount + axis] = run.positions[3 * vertex + axis];
          paint(vertex, colors, 4 * vertexCount++);
        }
        indices[written++] = vertexCount - 1;
        previous = vertex;
      }
    }
  }
  if (written < ends)
    warn(`Skipped ${counted((ends - written) / 2, 'line')} with NaN, infinite or absurd coordinates.`);
  if (written === 0) return undefined;
  return {
    positions: positions.subarray(0, 3 * vertexCount),
    indices: indices.slice(0, written),
    colors: colors.slice(0, 4 * vertexCount),
  };
}

/** Lines are unlit, so a material comes down to its colour, what it emits, and its opacity if it blends. */
function painterOf({ material, colors }: LineRun): (vertex: number, out: Uint8Array, at: number) => void {
  const fallback: Rgb = colors && !material ? [255, 255, 255] : DEFAULT_COLOR;
  const opacity = material?.opacity ?? 1;
  const blends = material?.alphaMode ? material.alphaMode === 'blend' : opacity < 1;
  // Readers give colours as numbers.
  const tint = (material?.color ?? fallback) as Rgb;
  const emissive = (material?.emissive ?? [0, 0, 0]) as Rgb;
  return (vertex, out, at) => {
    for (let channel = 0; channel < 3; channel++) {
      const own = (colors?.[4 * vertex + channel] ?? 255) / 255;
      out[at + channel] = Math.max(Math.round(own * tint[channel]), emissive[channel]);
    }
    out[at + 3] = blends ? Math.round(opacity * (colors?.[4 * vertex + 3] ?? 255)) : 255;
  };
}

/** The vertices that no segment ends at. */
export function verticesOffLines(vertices: Vertices, ends: readonly Uint32Array[]): Vertices {
  if (ends.every(({ length }) => length === 0)) return vertices;
  const isUsed = new Uint8Array(vertices.positions.length / 3);
  for (const indices of ends) for (const vertex of indices) isUsed[vertex] = 1;
  return gatherVertices(
    vertices,
    sequence(isUsed.length).filter((vertex) => !isUsed[vertex]),
  );
}
