import { Ray, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { overlaps } from '../../../src/scene/bounds.ts';
import { Random } from '../../../src/scene/builtin/kit/random.ts';
import { buildTour, tourCheckpoints } from '../../../src/scene/builtin/tour.ts';
import { boxOf, coincidentFaces, obstacleOn } from './support.ts';

const scene = buildTour(true);
const objects = [...scene.objects()].map((object) => ({ object, box: boxOf(object.bounds) }));
const path = scene.cameraPath ?? [];

test('has over 200 rooms and 20 M triangles, with or without its cells', () => {
  expect(scene.cells.filter((cell) => cell.name.startsWith('room')).length).toBeGreaterThanOrEqual(200);
  expect(scene.triangleCount).toBeGreaterThan(20e6);
  expect(buildTour(false)).toMatchObject({ cells: [], portals: [], triangleCount: scene.triangleCount });
});

test('has portals that join two cells or lead outside, and reach every cell', () => {
  const joined = scene.portals.map((portal) =>
    scene.cells.filter((cell) => overlaps(cell.bounds, portal.bounds)),
  );
  expect(new Set(joined.map((cells) => cells.length))).toEqual(new Set([1, 2]));
  const reached = new Set([scene.cells[0]]);
  for (const cell of reached)
    for (const next of joined.filter((cells) => cells.includes(cell)).flat()) reached.add(next);
  expect(reached.size).toBe(scene.cells.length);
});

test('keeps everything but the frames of its openings within one cell', () => {
  const cells = scene.cells.map((cell) => boxOf(cell.bounds));
  const astray = objects.filter(
    ({ object, box }) => !object.name.endsWith('frame') && !cells.some((cell) => cell.containsBox(box)),
  );
  expect(astray.map(({ object }) => object.name)).toEqual([]);
});

test('lets nothing be seen from a cell except through a portal', () => {
  const random = new Random(1);
  const shells = objects.filter(({ object }) => /(walls|floor|ceiling)$/.test(object.name));
  const portals = scene.portals.map((portal) => boxOf(portal.bounds));
  let throughPortals = 0;
  for (let i = 0; i < 600; i++) {
    const cell = boxOf(random.pick(scene.cells).bounds);
    const eye = cell.getCenter(new Vector3());
    const direction = new Vector3(
      random.between(-1, 1),
      random.between(-0.6, 0.6),
      random.between(-1, 1),
    ).normalize();
    const exit = new Ray(eye, direction).intersectBox(cell, new Vector3()) ?? eye;
    if (obstacleOn(eye, exit, shells)) continue;
    expect(portals.some((portal) => portal.containsPoint(exit))).toBe(true);
    throughPortals++;
  }
  expect(throughPortals).toBeGreaterThan(10);
});

test('has a path that keeps clear of walls and furniture, with four checkpoints on it', () => {
  for (let i = 1; i < path.length; i++) {
    for (const offset of [
      [0.15, 0, 0.15],
      [-0.15, 0, -0.15],
      [0.15, -1.1, -0.15],
      [-0.15, -1.1, 0.15],
    ]) {
      const [from, to] = [path[i - 1], path[i]].map((pose) =>
        new Vector3(...pose.eye).add(new Vector3(...offset)),
      );
      expect(obstacleOn(from, to, objects)).toBeUndefined();
    }
  }
  expect(tourCheckpoints().map((checkpoint) => checkpoint.name)).toEqual(['start', 'near', 'middle', 'far']);
  for (const { pose } of tourCheckpoints()) expect(path).toContainEqual(pose);
});

test('has no faces that coincide in its first rooms', () => {
  const first = objects.filter(({ object }) => /^(hall 1|corridor A1|room A[1-6]) /.test(object.name));
  expect(coincidentFaces(first.map(({ object }) => object))).toEqual([]);
});
