import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { magnification, peripheralScale } from '../../src/perception/acuity.ts';
import {
  highestVisibleFrequency,
  motionWidening,
  movingSensitivity,
  staticSensitivity,
} from '../../src/perception/contrast-sensitivity.ts';
import { errorDegAt, parseCurve } from '../../src/perception/error-curve.ts';
import { ringEnds } from '../../src/perception/rings.ts';
import { fusionAcuity, vergenceDeg } from '../../src/perception/vergence.ts';
import {
  eccentricityDeg,
  leastEccentricityDeg,
  pixelPitchMm,
  pixelsPerDegree,
} from '../../src/perception/viewing.ts';

const SEEDED = { seed: 6, numRuns: 200 };
const between = (min, max) => fc.double({ min, max, noNaN: true });

describe('published values', () => {
  test('six rings', () => {
    expect(ringEnds(6, 1).map((end) => Number(end.toFixed(3)))).toEqual([
      0.039, 0.087, 0.148, 0.234, 0.378, 1,
    ]);
  });

  test('magnification at 13°, where the temporal side is the most cautious', () => {
    expect(magnification(13)).toBeCloseTo(0.208, 3);
    expect(magnification(0)).toBe(1);
    for (const side of ['nasal', 'superior', 'inferior'])
      expect(magnification(13, side)).toBeLessThan(magnification(13));
    expect([0, 1].map((strength) => peripheralScale(13, strength))).toEqual([1, expect.closeTo(0.208, 3)]);
  });

  test('sensitivity peaks at 0.98 near 8 cycles a degree', () => {
    const frequencies = Array.from({ length: 600 }, (_, step) => step / 10);
    const peak = frequencies.reduce((best, next) =>
      staticSensitivity(next) > staticSensitivity(best) ? next : best,
    );
    expect(peak).toBeCloseTo(8, 0);
    expect(staticSensitivity(peak)).toBeCloseTo(0.98, 2);
  });

  test("13° is about 400 pixels on the published study's screen", () => {
    const pitchMm = pixelPitchMm(15.4, 1024, 768);
    expect(Math.floor(eccentricityDeg([0, 0], [400 * pitchMm, 0], 500))).toBe(13);
    expect(pixelsPerDegree(pitchMm, 500)).toBeCloseTo(28.6, 1);
  });

  test('acuity is whole while the eyes fuse, and falls to 1/e over 0.63°', () => {
    expect(vergenceDeg(1)).toBeCloseTo(3.61, 2);
    expect([0, -0.25, 0.25 + 0.63].map(fusionAcuity)).toEqual([1, 1, expect.closeTo(Math.exp(-1), 6)]);
  });
});

test('the highest visible frequency is where sensitivity is 1, and falls as speed rises', () => {
  expect(motionWidening(0)).toBe(1);
  fc.assert(
    fc.property(between(0.15, 200), between(1.01, 3), (speed, factor) => {
      expect(movingSensitivity(highestVisibleFrequency(speed), speed)).toBeCloseTo(1, 4);
      expect(highestVisibleFrequency(factor * speed)).toBeLessThan(highestVisibleFrequency(speed));
    }),
    SEEDED,
  );
});

test('no point at an angle from the gaze is less eccentric than the least', () => {
  const point = fc.tuple(between(-0.8, 0.8), between(-0.5, 0.5));
  fc.assert(
    fc.property(point, point, between(0.3, 2), (gaze, other, ratio) => {
      const angleRad = (eccentricityDeg(gaze, other, 1) * Math.PI) / 180;
      const least = leastEccentricityDeg(angleRad, Math.hypot(...gaze), ratio);
      expect(least).toBeLessThanOrEqual(1.005 * eccentricityDeg(gaze, other, 1 / ratio) + 1e-9);
    }),
    SEEDED,
  );
});

test('a curve runs from nothing through its points, and never falls', () => {
  const curve = parseCurve('10:0.4, 4:0.1');
  expect([0, 2, 7, 10, 50].map((at) => errorDegAt(curve, at))).toEqual(
    [0, 0.05, 0.25, 0.4, 0.4].map((error) => expect.closeTo(error, 9)),
  );
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(40), fc.nat(9)), { minLength: 1 }),
      between(0, 50),
      between(0, 9),
      (points, at, step) => {
        const any = parseCurve(points.map((pair) => pair.join(':')).join());
        expect(errorDegAt(any, at + step) + 1e-12).toBeGreaterThanOrEqual(errorDegAt(any, at));
      },
    ),
    SEEDED,
  );
});
