import { el } from './dom.ts';

/** Some browsers read the URL only once the user has chosen where to save. */
const URL_LIFETIME_MS = 60_000;

/** Hands a file to the browser's downloads. Text is saved as UTF-8. */
export function download(name: string, contents: BlobPart, type = 'application/octet-stream'): void {
  const href = URL.createObjectURL(new Blob([contents], { type }));
  el('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME_MS);
}
