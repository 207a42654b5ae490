import type { Page, Protocol } from 'puppeteer-core';

/**
 * A remote browser cannot reach our loopback address, so its requests to `origin` are answered over the DevTools
 * connection. This speaks the protocol itself, because Puppeteer's interception leaves a worker's imports waiting.
 */
export async function relayRequests(page: Page, origin: string): Promise<void> {
  const session = await page.createCDPSession();
  const answer = async ({ requestId, request }: Protocol.Fetch.RequestPausedEvent): Promise<void> => {
    const { pathname, search } = new URL(request.url);
    const response = await fetch(origin + pathname + search);
    await session.send('Fetch.fulfillRequest', {
      requestId,
      responseCode: response.status,
      responseHeaders: [...response.headers].map(([name, value]) => ({ name, value })),
      body: Buffer.from(await response.arrayBuffer()).toString('base64'),
    });
  };
  const giveUp = (requestId: string): Promise<unknown> =>
    session.send('Fetch.failRequest', { requestId, errorReason: 'Failed' }).catch(() => undefined);
  session.on('Fetch.requestPaused', (event) => answer(event).catch(() => giveUp(event.requestId)));
  await session.send('Fetch.enable', { patterns: [{ urlPattern: `${origin}/*` }] });
}
