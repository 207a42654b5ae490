import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { candidatePaths } from '../../src/formats/files/paths.ts';
import { loadScene } from '../../src/formats/load-scene.ts';
import { findSideFiles } from '../../src/formats/read-scene.ts';
import { bytesOf, type Content, inMemory, materialOf, open, png, refusal } from './support.ts';

const OBJ = 'mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n';
const mtlWith = (reference: string): string => `newmtl a\nmap_Kd ${reference}\n`;

describe('references', () => {
  it.each([
    ['old oak.png', 'old oak.png'],
    ['"old oak.png"', 'old oak.png'],
    ['old%20oak.png', 'old oak.png'],
    ['100%25.png', '100%25.png'],
    ['.\\maps\\oak.png', 'maps/oak.png'],
    ['MAPS/OAK.PNG', 'Maps/oak.png'],
    ['C:\\Users\\me\\oak.png', 'oak.png'],
    ['D:\\work\\maps\\oak.png', 'maps/oak.png'],
    ['file:///home/me/oak.png', 'Textures/oak.png'],
    ['t\u00fcr.png', 'tu\u0308r.png'],
  ])('finds %s at %s', async (reference, path) => {
    const scene = await open('a.obj', OBJ, { 'a.mtl': mtlWith(reference), [path]: png() });
    expect([materialOf(scene).texture?.image.name, scene.warnings]).toEqual([path.split('/').pop(), []]);
  });

  it.each([
    '../up/x',
    '..\\up\\x',
    '%2e%2e%2fup%2fx',
    'a/../../x',
    '/top/x',
    'C:x',
    '//host/x',
    '.keys/x',
    '.env',
    '..',
    'x\0',
  ])('keeps %j inside the folder, and out of hidden files', (reference) => {
    for (const path of candidatePaths(reference, 'a.obj')) expect(path).toMatch(/^(\w+\/)?[\w%]*x$/);
  });

  it('says so when a file lies outside the folder', async () => {
    const scene = await open('a.obj', OBJ, { 'a.mtl': mtlWith('../maps/oak.png') });
    expect(scene.warnings[0]).toContain("outside the model's folder");
  });

  it('lists the side files that a model uses, and no other file that it names', async () => {
    const files = inMemory({
      'A.MTL': `${mtlWith('maps\\oak.png')}newmtl b\nmap_Kd notes.txt\nnewmtl unused\nmap_Kd photo.png`,
      'Maps/Oak.png': png(),
      'photo.png': png(),
      'notes.txt': 'private',
    });
    const found = await findSideFiles('a.obj', bytesOf(`${OBJ}mtllib notes.txt\nusemtl b\nf 1 2 3`), files);
    expect(Object.fromEntries(found)).toEqual({ 'a.mtl': 'A.MTL', 'maps/oak.png': 'Maps/Oak.png' });
  });
});

describe('URLs', () => {
  /** A server on loopback, and the paths that it has been asked for. */
  async function serve(
    files: Record<string, Content | RequestListener>,
  ): Promise<{ url: string; asked: string[] }> {
    const asked: string[] = [];
    const server = createServer((request, response) => {
      const path = decodeURIComponent(request.url ?? '');
      asked.push(path);
      const file = files[path];
      if (typeof file === 'function') file(request, response);
      else response.writeHead(file === undefined ? 404 : 200).end(file);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, asked };
  }

  it('fetches side files relative to the model, with progress', async () => {
    const { url } = await serve({
      '/m #1/a.obj?v=2': OBJ,
      '/m #1/a.mtl': mtlWith('../maps/Oak.PNG'),
      '/maps/oak.png': png(),
    });
    const stages = new Set<string>();
    const scene = await loadScene(`${url}/m %231/a.obj?v=2`, {
      onProgress: ({ stage }) => stages.add(stage),
    });
    expect(materialOf(scene).texture?.image.name).toBe('oak.png');
    expect([...stages].slice(0, 2)).toEqual(['Fetching a.obj', 'Parsing a.obj']);
  });

  it('never fetches from another host, even by a redirect', async () => {
    const other = await serve({ '/t.png': png() });
    const redirect: RequestListener = (_, response) =>
      response.writeHead(302, { location: `${other.url}/t.png` }).end();
    const relative = other.url.replace('http:', '');
    for (const reference of [
      `${other.url}/t.png`,
      `${relative}/t.png`,
      `${relative}/t.png`.replaceAll('/', '\\'),
      'moved.png',
    ]) {
      const { url } = await serve({ '/a.obj': OBJ, '/a.mtl': mtlWith(reference), '/moved.png': redirect });
      expect((await loadScene(new URL(`${url}/a.obj`))).warnings).toHaveLength(1);
    }
    expect(other.asked).toEqual([]);
  });

  it('names a missing file, and refuses a huge one before its body', async () => {
    const { url } = await serve({
      '/huge.obj': (_, response) => response.writeHead(200, { 'content-length': 3e9 }).write('v'),
    });
    expect(await refusal(loadScene(`${url}/a.obj`))).toMatchObject({ code: 'file-not-found', file: 'a.obj' });
    expect((await refusal(loadScene(`${url}/huge.obj`))).code).toBe('limit-exceeded');
  });

  it('cancels a download that hangs', async () => {
    const controller = new AbortController();
    const { url } = await serve({ '/a.obj': OBJ, '/a.mtl': () => controller.abort() });
    expect((await refusal(loadScene(`${url}/a.obj`, { signal: controller.signal }))).code).toBe('cancelled');
  });
});
