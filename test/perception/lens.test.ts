import { expect, test } from 'vitest';
import { circleOfConfusion, lensOf, remainingAfter } from '../../src/perception/lens.ts';

const FIFTY_MM = { fStop: 2, sensorHeightMm: 24, fovDeg: (2 * Math.atan(12 / 50) * 180) / Math.PI };

test.each([1, 0.01])(
  '50 mm at f/2, focused at 2 m, spreads 4 m to 0.3205 mm, with units of %d m',
  (metersPerUnit) => {
    const lens = lensOf({ ...FIFTY_MM, metersPerUnit });
    expect(24 * circleOfConfusion(lens, 2 / metersPerUnit, 4 / metersPerUnit)).toBeCloseTo(0.3205, 4);
  },
);

test('circles stay finite at infinity, and for a focus within the focal length', () => {
  const lens = lensOf({ ...FIFTY_MM, metersPerUnit: 1 });
  expect(circleOfConfusion(lens, 2, Infinity)).toBeCloseTo(2 * circleOfConfusion(lens, 2, 4), 9);
  expect(circleOfConfusion(lens, 0.01, 4)).toSatisfy((share) => share > 0 && Number.isFinite(share));
});

test('accommodation does not depend on how time is cut into frames', () => {
  expect(remainingAfter(0, 2)).toBe(1);
  expect(remainingAfter(0.03, 2) * remainingAfter(0.07, 2)).toBeCloseTo(remainingAfter(0.1, 2), 12);
});
