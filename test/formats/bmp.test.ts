import { expect, test } from 'vitest';
import { encodeBmp } from '../../src/formats/images/bmp.ts';

test('a BMP has padded rows from the bottom up, in blue, green and red, over white', () => {
  const file = Buffer.from(encodeBmp({ width: 1, height: 2, data: [1, 2, 3, 255, 0, 0, 0, 0] }));
  expect([
    file.toString('latin1', 0, 2),
    file.readUInt32LE(2),
    file.readInt32LE(18),
    file.readInt32LE(22),
  ]).toEqual(['BM', 62, 1, 2]);
  expect([...file.subarray(file.readUInt32LE(10))]).toEqual([255, 255, 255, 0, 3, 2, 1, 0]);
});
