import { expect, test } from 'vitest';
import { Scene } from '../../src/scene/scene.ts';
import { simplifyMesh } from '../../src/scene/simplify-mesh.ts';
import { lumpyBall } from '../passes/perception/support.ts';

const ball = lumpyBall(32);
const TRIANGLES = ball.indices.length / 3;

test('gives about the triangles asked for, with rising errors and both materials', async () => {
  const parts = ['#ff0000', '#0000ff'].map((color) => ({ material: { color }, triangles: TRIANGLES / 2 }));
  const versions = await simplifyMesh({ ...ball, parts }, [5000, 700, 160, 40]);
  expect(versions[0]).toMatchObject({ triangles: TRIANGLES, error: 0 });
  for (const [index, count] of [700, 160, 40].entries()) {
    const { mesh, triangles, error } = versions[index + 1];
    expect(triangles / count).toBeCloseTo(1, 1);
    expect(error).toBeGreaterThan(versions[index].error);
    expect(error).toBeLessThan(0.4);
    // The red half is the upper one.
    const redHeights = mesh.positions.slice(0, 9 * mesh.parts[0].triangles).filter((_, i) => i % 3 === 1);
    expect(Math.min(...redHeights)).toBeGreaterThan(-0.2);
    expect(redHeights.length).toBeGreaterThan(triangles);
  }
  expect(new Scene().add({ mesh: { ...ball, levels: versions.slice(1) } }).mesh.levels).toHaveLength(3);
});

test('refuses counts that do not fall, and meshes without triangles', async () => {
  for (const counts of [[100, 200], [3], [10.5], 100])
    await expect(simplifyMesh(ball, counts)).rejects.toThrow(/Triangle counts/);
  await expect(simplifyMesh({ ...ball, pointRadius: 1 }, [100])).rejects.toThrow(/mesh of triangles/);
});
