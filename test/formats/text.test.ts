import { describe, expect, it } from 'vitest';
import type { Vec3 } from '../../src/scene/vector.ts';
import {
  bytesOf,
  type Content,
  concat,
  materialOf,
  namesIn,
  open,
  plyOf,
  refusal,
  textStl,
  trianglesOf,
} from './support.ts';

const CORNERS: Vec3[] = [
  [0.5, 0, 0],
  [1, -2.25, 0],
  [0, 1, 1.5],
];
const SAMPLES = {
  obj: `g Küche €\n${CORNERS.map((corner) => `v ${corner.join(' ')}\n`).join('')}f 1 2 3\n`,
  stl: textStl([CORNERS], 'Küche €'),
  ply: new TextDecoder()
    .decode(plyOf('ascii', CORNERS, [[0, 1, 2]]))
    .replace('element', 'comment Küche €\nelement'),
};

const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');
const SPELLINGS: Record<string, (text: string) => Content> = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16': (text) => utf16(`\uFEFF${text}`),
  'big-endian UTF-16': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'Windows-1252': (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replace(/ (?!€)/g, '\t'),
  'blank lines and indents': (text) => `\n${text.replaceAll('\n', ' \n\n  ')}`,
  continuations: (text) => text.replace(/ (?=-2)/, ' \\\r\n'),
  'no last line end': (text) => text.trimEnd(),
  'a DOS end mark': (text) => `${text}\x1a`,
  'decimal commas': (text) => text.replaceAll('.', ','),
  exponents: (text) => text.replace('-2.25', '-225E-002').replace('0.5', '+.05e+1'),
};

describe.each(Object.entries(SAMPLES))('%s text', (extension, sample) => {
  it.each(Object.entries(SPELLINGS))('reads the same with %s', async (_, respell) => {
    const scene = await open(`Küche €.${extension.toUpperCase()}`, respell(sample));
    expect(trianglesOf(scene)).toEqual([CORNERS]);
    expect(namesIn(scene)).toEqual(['Küche €']);
    expect(scene.warnings.filter((text) => !text.includes('decimal commas'))).toEqual([]);
  });

  it('is known by its content alone', async () => {
    expect(trianglesOf(await open('download', sample))).toEqual([CORNERS]);
  });

  it('refuses commas that could mean something else, by name', async () => {
    const mixed = await refusal(open(`a.${extension}`, sample.replace('-2.25', '-2,250')));
    expect(mixed.message).toMatch(/:\d+: The file mixes decimal commas and decimal points, at "-2,250"/);
    const listed = await refusal(open(`a.${extension}`, sample.replace('0.5 0 0', '0.5,0,0')));
    expect(listed.reason).toContain('decimal comma');
  });

  it('refuses prose and noise', async () => {
    for (const content of [
      'Dear reader,\nthis is no model.\n'.repeat(4),
      concat(
        'junk',
        new Uint8Array(200).map((_, i) => i * i),
      ),
    ])
      expect((await refusal(open(`a.${extension}`, content))).code).toBe('malformed-file');
  });
});

it.each(Object.entries(SPELLINGS))('MTL text reads the same with %s', async (_, respell) => {
  const obj = `mtllib a.mtl\nusemtl Küche €\n${SAMPLES.obj}`;
  const scene = await open('a.obj', obj, { 'a.mtl': respell('newmtl Küche €\nKd 1 0.5 0\n') });
  expect(materialOf(scene).color).toEqual([255, 128, 0]);
});

it.each([
  ['', 'The file is empty.'],
  ['<!DOCTYPE html><html>Not found', 'web page'],
  ['version https://git-lfs.github.com/spec/v1\noid sha256:0', 'Git LFS'],
])('says what %j is', async (content, reason) => {
  expect((await refusal(open('a.glb', content))).reason).toContain(reason);
});

it('lists the formats when it meets another', async () => {
  const error = await refusal(open('a.fbx', bytesOf('Kaydara FBX Binary  \0')));
  expect(error.code).toBe('unsupported-format');
  expect(error.message).toMatch(/^a\.fbx: .*\.glb.*\.obj/);
});
