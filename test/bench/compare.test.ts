import { expect, test } from 'vitest';
import { compareResults } from '../../src/bench/compare.ts';
// Real runs of the scenario `model` on SwiftShader. `slowed` is a build that waits for a fifth of each frame's
// time; the others are one build. `busy` shared its two cores with another program.
import recorded from './fixtures/recorded.json' with { type: 'json' };
import { resultOf, runOf } from './support.ts';

const resultCalled = (name) =>
  resultOf(
    Object.entries(recorded[name]).map(([variant, times]) => runOf('model', variant, times.samplesMs, times)),
  );
const compare = (before, after) => compareResults(resultCalled(before), resultCalled(after));
const verdictsOf = ({ changes }) => changes.map(({ verdict }) => verdict);

test('two runs of one build are unchanged', () => {
  expect(verdictsOf(compare('first', 'second'))).toEqual(Array(4).fill('unchanged'));
});

test.each(['first', 'second'])('a build slowed by 20% is flagged against the %s run', (name) => {
  expect(compare(name, 'slowed').regressed).toBe(true);
  expect(verdictsOf(compare('slowed', name))).toContain('faster');
});

test('a busier machine is not taken for a slower build', () => {
  const { regressed, changes } = compare('first', 'busy');
  expect(Math.min(...changes.map(({ beforeMs, afterMs }) => afterMs / beforeMs))).toBeGreaterThan(1.3);
  expect(regressed).toBe(false);
});

test('a few uneven frames prove nothing, and spoiled, new and lost runs are not judged', () => {
  const before = resultOf([
    runOf('a', 'few', [[10, 30]]),
    runOf('a', 'hidden', [[10]]),
    runOf('a', 'old', [[10]]),
  ]);
  const runs = [
    runOf('a', 'few', [[28]]),
    runOf('a', 'hidden', [[99]], { spoiled: 'Hidden.' }),
    runOf('a', 'new', [[1]]),
  ];
  const comparison = compareResults(before, resultOf(runs, { environment: { profile: 'compat' } }));
  expect(verdictsOf(comparison)).toEqual(['unsure', 'not comparable', 'added', 'removed']);
  expect(comparison).toMatchObject({ regressed: false, warnings: [expect.stringContaining('profile')] });
});

test('a scenario that now fails is a regression, and unrelated results are refused', () => {
  const before = resultOf([runOf('a', 'on', [[10]])]);
  const failed = { ...before, runs: [], scenarios: [{ ...before.scenarios[0], failure: 'Out of memory.' }] };
  expect(compareResults(before, failed).regressed).toBe(true);
  expect(() => compareResults(before, resultOf([runOf('b', 'on', [[10]])]))).toThrow(/no run in common/);
});
