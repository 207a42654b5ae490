import { Triangle, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { sequence } from '../../../src/scene/lod/arrays.ts';
import { TriangleTree } from '../../../src/scene/lod/triangle-tree.ts';
import { seeded } from '../../support/shapes.ts';

test.each(['careful', 'quick'] as const)(
  'a %s tree finds the nearest triangle, or one that is near enough',
  (effort) => {
    const random = seeded(7).next;
    const around = (center, size) => center.map((part) => part + size * (random() - 0.5));
    // From needles to triangles that span the whole cloud.
    const positions = Float32Array.from(
      Array.from({ length: 200 }, () => {
        const first = around([0, 0, 0], 2);
        return [first, around(first, 10 ** (-5 * random())), around(first, random())];
      }).flat(2),
    );
    const triangles = Array.from(
      { length: 200 },
      (_, i) => new Triangle(...[0, 3, 6].map((at) => new Vector3().fromArray(positions, 9 * i + at))),
    );
    const tree = new TriangleTree(positions, sequence(600), effort);

    for (let search = 0; search < 600; search++) {
      const point = Float32Array.from(around([0, 0, 0], 2.5));
      const place = new Vector3(...point);
      const distances = triangles.map((it) => it.closestPointToPoint(place, new Vector3()).distanceTo(place));
      const nearest = Math.min(...distances);
      const nearEnough = nearest * [0, 0.5, 1, 1.5][search % 4];
      const found = tree.distanceTo(point, 0, nearEnough);
      expect(found).toBeCloseTo(distances[tree.triangle], 6);
      expect(found).toBeLessThan(Math.max(nearest, nearEnough) + 1e-6);
    }
  },
);
