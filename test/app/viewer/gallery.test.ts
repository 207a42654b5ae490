import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { BUILTIN_SCENES } from '../../../src/scene/builtin/index.ts';

it('has a picture of every built-in scene, and of nothing else', () => {
  const wanted = BUILTIN_SCENES.map(({ name }) => `${name.replace('scene:', '')}.webp`);
  expect(readdirSync('src/app/viewer/thumbnails').sort()).toEqual(wanted.sort());
});
