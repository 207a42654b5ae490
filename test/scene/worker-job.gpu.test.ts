import { describe, expect, test } from 'vitest';
import { PellucidError } from '../../src/errors.ts';
import type { Progress } from '../../src/progress.ts';
import { runJob } from '../../src/scene/worker-job.ts';
import { echo } from './fixtures/echo.ts';

const places = {
  'a worker': () => new Worker(new URL('./fixtures/echo.worker.ts', import.meta.url), { type: 'module' }),
  'this thread, when the script does not load': () =>
    new Worker(URL.createObjectURL(new Blob(['not a script'], { type: 'text/javascript' })), {
      type: 'module',
    }),
  'this thread, when workers are refused': (): Worker => {
    throw new DOMException('Refused.', 'SecurityError');
  },
};

describe.each(Object.entries(places))('a job in %s', (place, startWorker) => {
  const job = { startWorker, load: async () => echo };

  test('reports progress, returns its result and leaves the input usable', async () => {
    const values = new Float32Array([1, 2]);
    const reports: Progress[] = [];
    const result = await runJob(job, { values }, { onProgress: (progress) => reports.push(progress) });
    expect(result).toEqual({ doubled: new Float32Array([2, 4]), inWorker: place === 'a worker' });
    expect([...values]).toEqual([1, 2]);
    expect(reports).toEqual([{ stage: 'Echoing', fraction: 0.5 }]);
  });

  test('passes an error through whole', async () => {
    const error = await runJob(job, 'fail').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(PellucidError);
    expect(error).toMatchObject({ code: 'malformed-file', message: 'a.obj:7: No good.', line: 7 });
  });

  test('can be cancelled while it runs', async () => {
    const controller = new AbortController();
    const running = runJob(job, 'spin', { signal: controller.signal, onProgress: () => controller.abort() });
    await expect(running).rejects.toMatchObject({ code: 'cancelled' });
  });
});
