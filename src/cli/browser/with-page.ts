import type adapterJob from '../../app/automation/jobs/adapter.ts';
import { PellucidError } from '../../errors.ts';
import type { AdapterInfo } from '../../gpu/device.ts';
import type { SharedFiles } from '../inputs.ts';
import { beforeInterrupt } from '../interrupt.ts';
import type { BrowserOptions } from '../options.ts';
import { startServer } from '../server/server.ts';
import { showProgress, tell } from '../terminal.ts';
import { findBrowser } from './find-browser.ts';
import type { AdapterKind } from './flags.ts';
import { JobPage } from './job-page.ts';
import { type BrowserHandle, connectBrowser, launchBrowser } from './launch.ts';
import { relayRequests } from './relay.ts';
import { withinSeconds } from './watchdog.ts';

/** A broken driver tends to hang, so a GPU that was not asked for gets only this long to show itself. */
const HARDWARE_TRIAL_S = 12;
const START_LIMIT_S = 45;
const CLOSE_LIMIT_S = 2;

interface Session {
  readonly page: JobPage;
  readonly adapter: AdapterInfo;
  close(): Promise<void>;
}

/** Serves the inputs, opens the automation page in a browser that has WebGPU, and ends it all after `work`. */
export async function withPage<T>(
  options: BrowserOptions,
  inputs: readonly SharedFiles[],
  work: (page: JobPage, adapter: AdapterInfo) => Promise<T>,
): Promise<T> {
  const server = await startServer(inputs);
  try {
    showProgress({ stage: 'Starting the browser', fraction: 0 });
    const session = await startSession(options, `${server.origin}/automation/`);
    const forget = beforeInterrupt(session.close);
    return await work(session.page, session.adapter).finally(() => session.close().then(forget));
  } finally {
    server.close();
  }
}

async function startSession(options: BrowserOptions, url: string): Promise<Session> {
  if (options.connect) return openSession(await connectBrowser(options.connect), url, options);

  const program = await findBrowser(options.browser);
  const start = async (adapter: AdapterKind, limitS?: number): Promise<Session> =>
    openSession(await launchBrowser(program, adapter), url, { ...options, adapter }, limitS);
  if (options.adapter !== 'auto') return start(options.adapter);

  const hardware = await start('hardware', HARDWARE_TRIAL_S).catch(() => undefined);
  if (hardware) return hardware;
  const software = await start('software');
  tell('No GPU is usable here, so a software adapter (SwiftShader) draws on the CPU.');
  return software;
}

async function openSession(
  browser: BrowserHandle,
  url: string,
  options: BrowserOptions,
  limitS = START_LIMIT_S,
): Promise<Session> {
  let page: JobPage | undefined;
  const close = async (): Promise<void> => {
    if (page) await withinSeconds(CLOSE_LIMIT_S, page.close(), 'It hung.').catch(() => undefined);
    await browser.release();
  };
  const open = async (): Promise<Session> => {
    const tab = await (await browser.ready).newPage();
    page = new JobPage(tab, options.profile, options.timeout);
    if (options.connect) await relayRequests(tab, new URL(url).origin);
    await page.open(url);
    const adapter = await page.run<typeof adapterJob>('adapter', undefined);
    checkAdapter(adapter, options.adapter);
    return { page, adapter, close };
  };
  const seconds = Math.min(limitS, options.timeout);
  try {
    return await withinSeconds(seconds, open(), `The browser hung: it was not ready within ${seconds} s.`);
  } catch (error) {
    await close();
    throw error;
  }
}

function checkAdapter({ software }: AdapterInfo, wanted: BrowserOptions['adapter']): void {
  const found: AdapterKind = software ? 'software' : 'hardware';
  if (wanted !== 'auto' && wanted !== found)
    throw new PellucidError('no-webgpu', `The browser offers no ${wanted} adapter, only a ${found} one.`);
}
