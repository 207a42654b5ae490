import { expect, it } from 'vitest';
import { allocationsOf } from '../../../src/app/viewer/panels/graph-layout.ts';

it('puts resources that shared memory in one row, which counts once', () => {
  const allocations = allocationsOf({
    passes: [
      { reads: [0], writes: [1] },
      { reads: [1], writes: [] },
      { reads: [0, 2], writes: [2] },
    ],
    resources: [
      { label: 'scene', bytes: 10, transient: false, allocation: 0 },
      { label: 'early', bytes: 100, transient: true, allocation: 1 },
      { label: 'late', bytes: 80, transient: true, allocation: 1 },
    ],
  });
  const uses = ({ label, uses }) => `${label} ${uses.map(({ pass, writes }) => (writes ? 'w' : 'r') + pass)}`;
  expect(allocations.map(({ bytes, lifetimes }) => [bytes, ...lifetimes.map(uses)])).toEqual([
    [100, 'early w0,r1', 'late w2'],
    [10, 'scene r0,r2'],
  ]);
});
