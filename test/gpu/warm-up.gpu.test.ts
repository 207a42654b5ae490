import { expect, onTestFinished, test } from 'vitest';
import { requestDevice } from '../../src/gpu/device.ts';
import { warmUpIndirectCalls } from '../../src/gpu/warm-up.ts';

// The renderer ignores its errors, so only this would notice that it has stopped working.
test.each(['core', 'compat'])('the warm-up is valid under %s', async (profile) => {
  const device = await requestDevice(profile);
  onTestFinished(() => device.destroy());
  device.pushErrorScope('validation');
  warmUpIndirectCalls(device);
  expect((await device.popErrorScope())?.message).toBeUndefined();
});
