import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { shortPrivateNames } from '../../build/private-names-plugin.ts';
import { writeFiles } from '../e2e/models.ts';

const SOURCE = `
export class Counter {
  private total = 0;
  private compared = 7;
  shown = 1;
  constructor(private readonly step: number, private readonly start = 10) {}
  add() {
    const { step, start: first } = this;
    [1, 2].forEach(() => this.grow(step));
    return first + this.doubled + this.shown;
  }
  equals(other: Counter) { return other.compared === this.compared; }
  nested() { return { name: 'inner', get() { return this.name; } }.get(); }
  private grow(by: number) { this.total += by; }
  private get doubled() { return 2 * this.total; }
}
export class Other { total = 5; read() { return this.total; } }
export class Sub extends Counter { private own = 3; read() { return this.own + this.add(); } }
`;

test('private members get short names, and classes behave as before, also behind a proxy', async () => {
  const root = mkdtempSync(join(tmpdir(), 'pellucid-names-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  writeFiles(root, { 'src/counter.ts': SOURCE });
  const lib = { entry: 'src/counter.ts', formats: ['es'] };
  const options = { root, configFile: false, logLevel: 'error', build: { lib, write: false } };
  const [{ output }] = await build({ ...options, plugins: [shortPrivateNames()] });
  const { Counter, Other, Sub } = await import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);

  const counter = new Proxy(new Counter(2), {});
  expect([counter.add(), counter.equals(new Counter(1)), counter.nested()]).toEqual([19, true, 'inner']);
  expect(Object.keys(counter).filter((name) => name.length > 2)).toEqual(['compared', 'shown']);
  expect([counter.grow, new Other().total, new Sub(1).read()]).toEqual([undefined, 5, 18]);
});
