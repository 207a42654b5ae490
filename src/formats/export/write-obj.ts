import type { ExportedMesh } from './exported-mesh.ts';

/** Lines are encoded this many at a time: a large mesh is more text than one string holds. */
const LINES_PER_CHUNK = 65_536;

/** An OBJ file of one mesh. Heights are written in full, so they read back as the same numbers at any precision. */
export function writeObj({ name, positions, normals, uvs, indices, origin }: ExportedMesh): Uint8Array {
  const encoder = new TextEncoder();
  const chunks = [encoder.encode(`o ${name.replace(/[\s#\\]+/g, '_')}\n`)];
  const addLines = (count: number, line: (index: number) => string): void => {
    for (let first = 0; first < count; first += LINES_PER_CHUNK) {
      const lines = Array.from({ length: Math.min(count - first, LINES_PER_CHUNK) }, (_, i) =>
        line(first + i),
      );
      chunks.push(encoder.encode(`${lines.join('\n')}\n`));
    }
  };
  const rounded = (value: number, decimals: number): number =>
    Math.round(value * 10 ** decimals) / 10 ** decimals;
  const ground = (vertex: number, axis: number): number =>
    Number((positions[3 * vertex + axis] + origin[axis]).toPrecision(10));
  const normal = (vertex: number, axis: number): number => rounded(normals[3 * vertex + axis], 4);
  const corner = (at: number): string => `${indices[at] + 1}/${indices[at] + 1}/${indices[at] + 1}`;

  const vertexCount = positions.length / 3;
  addLines(vertexCount, (i) => `v ${ground(i, 0)} ${positions[3 * i + 1] + origin[1]} ${ground(i, 2)}`);
  addLines(vertexCount, (i) => `vt ${rounded(uvs[2 * i], 6)} ${rounded(1 - uvs[2 * i + 1], 6)}`);
  addLines(vertexCount, (i) => `vn ${normal(i, 0)} ${normal(i, 1)} ${normal(i, 2)}`);
  addLines(indices.length / 3, (i) => `f ${corner(3 * i)} ${corner(3 * i + 1)} ${corner(3 * i + 2)}`);

  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let written = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, written);
    written += chunk.length;
  }
  return bytes;
}
