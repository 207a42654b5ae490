/** Replaced by the full search order; finds the packaged Chromium. */
export async function findBrowser(): Promise<string> {
  const { default: chromium } = await import('@sparticuz/chromium');
  return process.env.CHROME_PATH ?? chromium.executablePath();
}
