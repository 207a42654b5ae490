import validator from 'gltf-validator';
import { expect, test } from 'vitest';
import { writeGlb } from '../../src/formats/export/write-glb.ts';
import { writeObj } from '../../src/formats/export/write-obj.ts';
import { readScene } from '../../src/formats/read-scene.ts';
import { geometryOfGridMesh, gridMeshOf } from '../../src/scene/terrain/grid-mesh.ts';
import { createHeightField } from '../../src/scene/terrain/height-field.ts';
import { trianglesOf } from '../formats/support.ts';

const field = createHeightField({
  heights: [0.1, 2, Number.NaN, 3, 1234.567, 5],
  columns: 3,
  rows: 2,
  cellSize: [4, 8],
});
const geometry = geometryOfGridMesh(field, gridMeshOf(field, Uint32Array.of(4, 5, 1, 4, 0, 3, 4, 1, 0)));
const mesh = { ...geometry, name: 'two hills', origin: [16, 0, -8] as const };

test('a GLB passes the Khronos validator', async () => {
  const { issues } = await validator.validateBytes(await writeGlb(mesh));
  expect(issues).toMatchObject({ numErrors: 0, numWarnings: 0 });
});

test.each([
  ['a.glb', writeGlb],
  ['a.obj', writeObj],
])('%s reads back with the very same heights', async (name, write) => {
  const corner = (point) => [16 + 4 * (point % 3), field.heights[point], 8 * Math.floor(point / 3) - 8];
  const triangles = trianglesOf(await readScene(name, await write(mesh)));
  const rounded = triangles.map((corners) => corners.map((position) => position.map(Math.fround)));
  expect(rounded).toEqual(
    [
      [4, 0, 3],
      [4, 1, 0],
      [4, 5, 1],
    ].map((points) => points.map(corner)),
  );
});
