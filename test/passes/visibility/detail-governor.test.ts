import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DetailGovernor } from '../../../src/passes/visibility/detail-governor.ts';
import { seeded } from '../../support/shapes.ts';

function run(governor, loadAt, frames) {
  return Array.from({ length: frames }, () => {
    const { scale } = governor;
    governor.observe(loadAt(scale), scale);
    return scale;
  });
}

test('it settles under the limit, whether the load is smooth or in steps, exact or noisy', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(
      between(1.2, 30),
      between(0.8, 2),
      fc.boolean(),
      fc.boolean(),
      fc.nat(),
      (excess, exponent, isStepped, isNoisy, seed) => {
        const random = seeded(seed);
        const meanAt = (scale) =>
          excess / (isStepped ? 2 ** Math.floor(Math.log2(scale)) : scale) ** exponent;
        const scales = run(
          new DetailGovernor(isNoisy ? 5 : 1),
          (scale) => meanAt(scale) * (isNoisy ? random.between(0.95, 1.05) : 1),
          600,
        );
        const changes = scales.filter((scale, frame) => frame >= 300 && scale !== scales[frame - 1]);
        // Noise can delay a last correction, but must not cause a second one.
        expect(changes.length).toBeLessThanOrEqual(isNoisy ? 1 : 0);
        expect(meanAt(scales.at(-1))).toBeLessThanOrEqual(isNoisy ? 1.03 : 1);
        expect(meanAt(scales.at(-1))).toBeGreaterThan(0.2);
      },
    ),
    { seed: 1, numRuns: 200, endOnFailure: true },
  );
});

test('detail returns when the load goes away', () => {
  const governor = new DetailGovernor(1);
  expect(run(governor, (scale) => 8 / scale, 30).at(-1)).toBeGreaterThan(8);
  expect(run(governor, (scale) => 0.3 / scale, 30).at(-1)).toBe(1);
});

test('frames that were in flight at a change are not acted on twice', () => {
  const governor = new DetailGovernor(1);
  governor.observe(2, 1);
  const { scale } = governor;
  governor.observe(2, 1);
  expect(governor.scale).toBe(scale);
});
