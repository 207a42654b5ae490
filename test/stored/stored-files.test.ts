// Files as each version wrote them. They are never edited: a change of format adds a folder and a migration.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseProfile } from '../../src/app/study/analysis/profile-file.ts';
import { parseLog } from '../../src/app/study/log/log.ts';
import { parseResult } from '../../src/bench/result-file.ts';
import { checkPreset } from '../../src/renderer/preset.ts';
import { applySettings, DEFAULT_SETTINGS } from '../../src/renderer/settings/settings.ts';

const bytesOf = (name) => readFileSync(new URL(`version-1/${name}`, import.meta.url));
const jsonOf = (name) => JSON.parse(bytesOf(name).toString());

test('a benchmark result opens whole', () => {
  expect(parseResult('bench.json', bytesOf('bench.json'))).toEqual(jsonOf('bench.json'));
});

test('a study log opens whole', () => {
  expect(parseLog('log.json', bytesOf('study-log.json'))).toEqual(jsonOf('study-log.json').sessions);
});

test('the settings of a profile and of a preset still apply', () => {
  const profile = parseProfile('profile.json', bytesOf('profile.json'));
  expect(profile).toEqual(jsonOf('profile.json'));
  for (const { settings } of [profile, checkPreset(jsonOf('preset.json'))])
    expect(applySettings(DEFAULT_SETTINGS, settings)).toMatchObject(settings);
});
