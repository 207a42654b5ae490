import { expect, it } from 'vitest';
import type { Vec3 } from '../../src/scene/vector.ts';
import { binaryStl, concat, meshOf, namesIn, open, refusal, textStl, trianglesOf } from './support.ts';

const TRIANGLE: Vec3[] = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
];

it('reads a binary file that starts with "solid", even with bytes after it', async () => {
  const bytes = binaryStl([TRIANGLE], 'solid part');
  expect(trianglesOf(await open('a.stl', bytes))).toEqual([TRIANGLE]);
  const padded = await open('a.stl', concat(bytes, '\r\n'));
  expect([padded.triangleCount, padded.warnings]).toEqual([
    1,
    ['a.stl: Skipped 2 bytes after the last triangle.'],
  ]);
});

it('makes an object of each solid, whatever its name and letter case', async () => {
  const scene = await open('a.stl', textStl([TRIANGLE], '歯車 1') + textStl([TRIANGLE], '').toUpperCase());
  expect(namesIn(scene)).toEqual(['歯車 1', 'a']);
});

it('reads the colours of facets, in both conventions', async () => {
  const colorOf = async (header: string, bits: number): Promise<number[]> => [
    ...(meshOf(await open('a.stl', binaryStl([TRIANGLE], header, bits))).colors?.subarray(0, 3) ?? []),
  ];
  expect(await colorOf('', 0)).toEqual([]);
  expect(await colorOf('', 0x8000 | 31)).toEqual([0, 0, 255]);
  expect(await colorOf('COLOR=ABCD', 31)).toEqual([255, 0, 0]);
  expect(await colorOf('COLOR=ABCD', 0x8000)).toEqual([65, 66, 67]);
});

it('refuses a cut-off file, and warns where it cannot be sure', async () => {
  const [text, binary] = [textStl([TRIANGLE]), binaryStl([TRIANGLE, TRIANGLE], 'solid')];
  expect((await refusal(open('a.stl', binary.subarray(0, -1)))).reason).toContain('promises 2 triangles');
  expect((await refusal(open('a.stl', text.slice(0, text.indexOf('endloop'))))).reason).toContain('cut off');
  expect((await open('a.stl', text.slice(0, text.indexOf('endsolid')))).warnings[0]).toContain(
    'may be cut off',
  );
});

it('names the line of a stray word', async () => {
  const error = await refusal(open('a.stl', textStl([[...TRIANGLE, [1, 1, 1]]])));
  expect(error.message).toBe('a.stl:7: Expected "endloop", but found "vertex".');
});

it('drops a triangle with NaN, and loads an empty solid, each with a warning', async () => {
  const scene = await open(
    'a.stl',
    binaryStl([
      [
        [Number.NaN, 0, 0],
        [0, 0, 0],
        [0, 0, 0],
      ],
      TRIANGLE,
    ]),
  );
  expect([trianglesOf(scene), scene.warnings.length]).toEqual([[TRIANGLE], 1]);
  expect((await open('a.stl', binaryStl([]))).warnings).toEqual(['a.stl: The file holds nothing to draw.']);
});
