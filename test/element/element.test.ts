import { expect, it } from 'vitest';

it('can be imported on a server, where there is no page', async () => {
  expect(Object.keys(await import('../../src/element/index.ts'))).toEqual(['PellucidViewerElement']);
});
