import { expect, test } from 'vitest';
import { loadOpacities } from '../../src/renderer/opacity-file.ts';
import { Scene } from '../../src/scene/scene.ts';

function sceneNamed(...names) {
  const scene = new Scene();
  for (const name of names) scene.add({ name, mesh: { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] } });
  return scene;
}
const pinsOf = (scene) => [...scene.objects()].map((object) => object.pinnedOpacity);

const VERSION_1 = `{"format":"pellucid-opacities","version":1,"objects":[
{"id":0,"name":"chair","opacity":0.75},
{"id":1,"name":"gone","opacity":0.5},
{"id":2,"name":"chair","opacity":0.25,"color":[1,2,3]}
]}`;

test('a version 1 file pins objects by name, namesakes in order, and lists what it could not place', () => {
  const scene = sceneNamed('wall', 'chair', 'chair');
  expect(loadOpacities(scene, `\uFEFF${VERSION_1}`)).toEqual(['gone']);
  expect(pinsOf(scene)).toEqual([null, 0.75, 0.25]);
  expect(scene.find(2).color).toEqual([1, 2, 3]);
});

test.each([
  [VERSION_1.slice(0, 90), /saved.json:2: The JSON is cut off/],
  ['{"format":"pellucid-bench","version":1}', /not an opacity file/],
  [VERSION_1.replace('"version":1', '"version":9'), /version 9/],
  [VERSION_1.replace('0.25', '25'), /objects\.2\.opacity/],
  [VERSION_1.replace('0.25', '"0.25"'), /objects\.2\.opacity/],
  [VERSION_1.replace('[1,2,3]', '[1,2]'), /objects\.2\.color/],
  [VERSION_1.replace('[1,2,3]', 'null'), /objects\.2\.color/],
  [VERSION_1.replace('"gone"', '7'), /objects\.1\.name/],
  [VERSION_1.replace('[\n', '[null,'), /objects\.0\.name/],
  [
    VERSION_1.replace('"objects"', '"things"'),
    /saved.json: The file is damaged at objects: It must be a list/,
  ],
])('a bad file is refused, and changes nothing (%#)', (json, message) => {
  const scene = sceneNamed('chair');
  expect(() => loadOpacities(scene, json, 'saved.json')).toThrow(message);
  expect(pinsOf(scene)).toEqual([null]);
});
