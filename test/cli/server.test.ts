import { symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { shareModel } from '../../src/cli/inputs.ts';
import { startServer } from '../../src/cli/server/server.ts';
import { writeFiles } from '../e2e/models.ts';
import { temporaryFolder } from '../e2e/pellucid.ts';

async function serveModel() {
  const folder = temporaryFolder();
  const references = ['Paint.MTL', '../outside.mtl', 'link.mtl'].map((name) => `mtllib ${name}`).join('\n');
  writeFiles(folder, {
    'site/index.html': 'front',
    'site/benchmark/index.html': 'benchmark',
    'outside.mtl': 'newmtl outside',
    'model/a #1 é.obj': `${references}\nusemtl red\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n`,
    'model/paint.mtl': 'newmtl red\nKd 1 0 0\n',
    'model/notes.txt': 'private',
  });
  symlinkSync(join(folder, 'outside.mtl'), join(folder, 'model/link.mtl'));
  const model = await shareModel(join(folder, 'model/a #1 é.obj'));
  const server = await startServer([model], { site: join(folder, 'site') });
  onTestFinished(server.close);

  /** Sends the path as it is, which `fetch` would not. */
  const ask = (path, options = {}) =>
    new Promise((resolve, reject) => {
      const onResponse = async (response) =>
        resolve({
          status: response.statusCode,
          ...response.headers,
          body: (await response.toArray()).join(''),
        });
      request({ host: '127.0.0.1', port: server.port, path, ...options }, onResponse)
        .on('error', reject)
        .end();
    });
  return { ask, url: model.url, beside: (name) => model.url.replace(/[^/]*$/, name) };
}

test('hands out the site, the model and the side files that it uses', async () => {
  const { ask, url, beside } = await serveModel();
  expect(await ask('/?scene=x')).toMatchObject({ status: 200, body: 'front' });
  expect(await ask('/benchmark?suite=full')).toMatchObject({
    status: 302,
    location: '/benchmark/?suite=full',
  });
  expect(await ask(url)).toMatchObject({ status: 200, 'content-type': 'application/octet-stream' });
  expect(await ask(beside('Paint.MTL'))).toMatchObject({ status: 200, body: 'newmtl red\nKd 1 0 0\n' });
});

test('hands out nothing else', async () => {
  const { ask, beside } = await serveModel();
  const nearModel = [
    'notes.txt',
    'link.mtl',
    '../outside.mtl',
    '%2e%2e/outside.mtl',
    '..%5coutside.mtl',
    '%',
    '%00',
    '',
  ];
  for (const path of [...nearModel.map(beside), '/../outside.mtl', '/files/', '/__proto__'])
    expect((await ask(path)).status, path).toBe(404);
});

test('answers only to its own names, and only to reads', async () => {
  const { ask, url } = await serveModel();
  expect((await ask(url, { headers: { host: 'localhost:1234' } })).status).toBe(200);
  expect((await ask(url, { headers: { host: 'localhost.example' } })).status).toBe(403);
  expect((await ask(url, { method: 'PUT' })).status).toBe(405);
});
