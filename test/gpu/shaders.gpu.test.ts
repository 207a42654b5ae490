import { expect, test } from 'vitest';
import { locate } from '../../src/gpu/shader.ts';
import { testDevice } from '../support/gpu.ts';

// Files that use names which their includer declares do not compile alone.
const PARTS = /(targets|surface-fragment|cluster-vertex|sorting|compositing)\.wgsl$/;
const shaders = Object.entries(import.meta.glob('../../src/shaders/**/*.wgsl', { import: 'default' }));

test.each(shaders.filter(([path]) => !PARTS.test(path)))('%s compiles with no warning', async (_, load) => {
  const shader = await load();
  const device = await testDevice();
  device.pushErrorScope('validation');
  const { messages } = await device.createShaderModule({ code: shader.code }).getCompilationInfo();
  await device.popErrorScope();
  expect(messages.map(({ lineNum, message }) => ({ ...locate(shader, lineNum), message }))).toEqual([]);
});
