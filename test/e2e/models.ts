import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

const square = (name, size, z) =>
  [
    `o ${name}`,
    `usemtl ${name}`,
    ...[
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].map(([x, y]) => `v ${x * size} ${y * size} ${z}`),
    'f -4 -3 -2 -1',
  ].join('\n');

/** A small red square in front of a large blue one, seen from +z. */
export const SQUARES = {
  'squares.obj': `mtllib squares.mtl\n${square('red', 1, 1)}\n${square('blue', 2, 0)}\n`,
  'squares.mtl': 'newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n',
};

/** A rippled sheet of `2 * cells * cells` triangles. */
export function sheetObj(cells) {
  const lines = [];
  for (let z = 0; z <= cells; z++) {
    for (let x = 0; x <= cells; x++) {
      lines.push(`v ${x} ${(4 * Math.sin(x / 5) * Math.cos(z / 7)).toFixed(4)} ${z}`);
      if (x > 0 && z > 0) lines.push(`f -1 ${-cells - 2} ${-cells - 3} -2`);
    }
  }
  return lines.join('\n');
}
