import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../src/index.ts';
import { FIELDS_BY_KEY } from '../src/renderer/settings/settings.ts';

// Whatever is listed here is kept working for good. Add with care, and take nothing away.

test('the library exports these values', () => {
  expect(Object.keys(library).sort()).toEqual([
    'PellucidError',
    'Scene',
    'createRenderer',
    'eccentricityDeg',
    'flyControls',
    'loadOpacities',
    'loadScene',
    'orbitControls',
    'ringEnds',
    'saveOpacities',
    'simplifyMesh',
    'simplifyTerrain',
    'stackPhotos',
    'terrainMesh',
    'walkControls',
  ]);
});

test('and these types', async () => {
  const source = readFileSync('src/index.ts', 'utf8');
  const names = [...source.matchAll(/export (type )?\{([^}]+)\}/g)].flatMap(([, allTypes, list]) =>
    list
      .split(',')
      .flatMap((item) => (allTypes || item.includes('type ') ? item.replace('type ', '').trim() || [] : [])),
  );
  await expect(`${names.sort().join('\n')}\n`).toMatchFileSnapshot('./public-types.txt');
});

test('docs/settings.md lists every setting; `npm run docs` writes it', async () => {
  const groups = new Map();
  for (const [key, { default: initial, expected, description, kind, words }] of FIELDS_BY_KEY) {
    const group = key.includes('.') ? key.split('.')[0] : 'General';
    const values = kind === 'choice' ? words.map((word) => `\`${word}\``).join(', ') : expected;
    groups.set(group, [
      ...(groups.get(group) ?? []),
      `| \`${key}\` | \`${initial}\` | ${values} | ${description} |`,
    ]);
  }
  const sections = [...groups].map(([group, rows]) =>
    [`## ${group}`, '', '| Key | Default | Values | Meaning |', '| --- | --- | --- | --- |', ...rows].join(
      '\n',
    ),
  );
  const page = `# Settings

<!-- Written from the schema by \`npm run docs\`. -->

One key names a setting everywhere:

| Where | How |
| --- | --- |
| Library | \`renderer.setSettings({ xray: { technique: 'auto' } })\` |
| Command line | \`--set xray.technique=auto\` |
| Viewer's address | \`?xray.technique=auto\` |

An unknown key or a bad value is refused, with the nearest valid choices, and nothing changes.

${sections.join('\n\n')}
`;
  await expect(page).toMatchFileSnapshot('../docs/settings.md');
});
