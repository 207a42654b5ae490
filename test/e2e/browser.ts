import { decode } from 'fast-png';
import { launch } from 'puppeteer-core';
import { onTestFinished } from 'vitest';
import { findBrowser } from '../../src/cli/browser/find-browser.ts';
import { browserFlags } from '../../src/cli/browser/flags.ts';
import { startServer } from '../../src/cli/server/server.ts';

/** A browser with software WebGPU, which is closed when the test ends. */
export async function testBrowser({ args = [], ...options } = {}) {
  const { executablePath, env, isShell } = await findBrowser();
  const browser = await launch({
    executablePath,
    env,
    headless: isShell ? 'shell' : true,
    args: [...browserFlags('software'), ...args],
    defaultViewport: { width: 320, height: 200 },
    ...options,
  });
  onTestFinished(() => browser.close());
  return browser;
}

/** Serves a folder until the test ends, and gives its origin. */
export async function serve(site) {
  const server = await startServer([], { site });
  onTestFinished(server.close);
  return server.origin;
}

/** A new tab. `problems` collects what it throws or logs as an error. */
export async function openPage(browser, url) {
  const page = await browser.newPage();
  const problems = [];
  page.setDefaultTimeout(150_000);
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  await page.goto(url);
  return { page, problems };
}

/** The distinct colours of a PNG file, each as `r,g,b`. */
export function colorsOf(png) {
  const { data, channels } = decode(png);
  const colors = new Set();
  for (let i = 0; i < data.length; i += channels) colors.add(data.subarray(i, i + 3).join());
  return colors;
}
