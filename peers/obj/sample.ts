import { readScene } from '../../src/formats/read-scene.ts';
import type { Scene } from '../../src/scene/scene.ts';

/** `scan` is one surface of bare triangles. `furnished` is many groups of quads with uvs and normals. */
export type ObjKind = 'scan' | 'furnished';

const COLUMNS = 100;
const ROWS_IN_A_GROUP = 20;

/** Without a texture, our reader would skip the work of building uvs. This one is a single grey pixel. */
const SIDE_FILES: Partial<Record<string, Uint8Array>> = {
  'model.mtl': new TextEncoder().encode('newmtl wood\nmap_Kd wood.tga\n'),
  'wood.tga': Uint8Array.of(0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 8, 0, 128),
};

export const openObj = (bytes: Uint8Array): Promise<Scene> =>
  readScene('model.obj', bytes, { read: async (path) => SIDE_FILES[path] });

/** A rippled sheet of about this size, with six decimals as exporters write them. */
export function makeObj(kind: ObjKind, megabytes: number): Uint8Array {
  const target = megabytes * 1e6;
  const bytes = new Uint8Array(target + 1e5);
  const encoder = new TextEncoder();
  const numbers = (...values: number[]): string => values.map((value) => value.toFixed(6)).join(' ');
  const corner = (index: number): string => (kind === 'scan' ? `${index}` : `${index}/${index}/${index}`);
  let length =
    kind === 'furnished' ? encoder.encodeInto('mtllib model.mtl\nusemtl wood\n', bytes).written : 0;
  for (let row = 0; length < target; row++) {
    const lines = kind === 'furnished' && row % ROWS_IN_A_GROUP === 0 ? [`g part_${row}`] : [];
    for (let column = 0; column < COLUMNS; column++) {
      const phase = 0.1 * (row + column);
      lines.push(`v ${numbers(0.01 * column - 0.5, 0.1 * Math.sin(phase), 0.001 * row)}`);
      if (kind === 'scan') continue;
      lines.push(
        `vt ${numbers(column / COLUMNS, (row / 64) % 1)}`,
        `vn ${numbers(Math.cos(phase), Math.sin(phase), 0)}`,
      );
    }
    for (let column = 1; column < COLUMNS && row > 0; column++) {
      const [a, b, c, d] = [-COLUMNS, 1 - COLUMNS, 1, 0].map((step) => corner(row * COLUMNS + column + step));
      lines.push(kind === 'scan' ? `f ${a} ${b} ${c}\nf ${a} ${c} ${d}` : `f ${a} ${b} ${c} ${d}`);
    }
    length += encoder.encodeInto(`${lines.join('\n')}\n`, bytes.subarray(length)).written;
  }
  return bytes.subarray(0, length);
}
