import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createServer } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { compileWgsl, wgsl } from '../../build/wgsl-plugin.ts';

function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), 'pellucid-wgsl-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

test.each([
  [{ 'main.wgsl': '\n#include "./gone.wgsl"' }, /main.wgsl:2: cannot read/],
  [
    { 'main.wgsl': '#include "./part.wgsl"\n', 'part.wgsl': '\n\nfn f() { let a = 1 let b = 2; }\n' },
    /part.wgsl:3: /,
  ],
])('a fault in the source names its file and line (%#)', (files, message) => {
  expect(() => compileWgsl(join(folderWith(files), 'main.wgsl'))).toThrow(message);
});

test('editing an included file sends a hot update for the shader that includes it', async () => {
  const root = folderWith({
    'main.wgsl': '#include "./part.wgsl"\n',
    'part.wgsl': 'const A = 1u; // @reflect\n',
  });
  const server = await createServer({
    root,
    configFile: false,
    logLevel: 'silent',
    plugins: [wgsl()],
    server: { middlewareMode: true, ws: false, watch: null },
  });
  onTestFinished(() => server.close());
  const { client } = server.environments;
  const send = vi.spyOn(client.hot, 'send');
  expect((await client.transformRequest('/main.wgsl')).code).toContain('"A":1');

  const part = join(root, 'part.wgsl');
  writeFileSync(part, readFileSync(part, 'utf8').replace('1u', '2u'));
  server.watcher.emit('change', part);
  await vi.waitFor(() =>
    expect(send).toHaveBeenCalledWith({
      type: 'update',
      updates: [expect.objectContaining({ acceptedPath: '/main.wgsl' })],
    }),
  );
  expect((await client.transformRequest('/main.wgsl')).code).toContain('"A":2');
});
