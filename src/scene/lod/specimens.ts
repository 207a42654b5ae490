import { boundsOfPoints } from '../bounds.ts';
import { DisjointSets } from './arrays.ts';
import { DistanceQuery } from './distance-query.ts';
import { Simplifier } from './simplifier.ts';
import { PointSlots } from './spatial-order.ts';
import { surfaceOf } from './surface.ts';

/**
 * One small object of each class that hot loops use. When the last object of a class is collected, V8 drops the code
 * that it optimised for that class. With none kept, a worker compiles those loops again for nearly every block.
 */
export function makeSpecimens(): object[] {
  const positions = Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0);
  const indices = Uint32Array.of(0, 1, 2);
  const parts = [{ triangles: 1, textured: false }];
  const surface = surfaceOf({
    positions,
    indices,
    parts,
    clockwise: false,
    bounds: boundsOfPoints(positions),
  });
  // A search leaves fractions in the tree's fields, which changes its hidden class.
  const query = new DistanceQuery(positions, indices);
  query.maxDistance(Float32Array.of(0.1, 0.1, 0.1), 0.5);
  return [new Simplifier(surface), query, new PointSlots(positions), new DisjointSets(0)];
}
