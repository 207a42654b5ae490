import { messageOf, PellucidError, throwIfCancelled } from '../../errors.ts';
import type { JobOptions } from '../../progress.ts';
import { checkLimit, LIMITS } from '../limits.ts';
import type { ModelFile } from '../model.ts';
import { baseName, fileAt, unescapeUrl } from './paths.ts';
import { NO_SIDE_FILES, type SideFiles } from './side-files.ts';

/** Fetches a model. Its side files come from the same site, and from no other. */
export async function download(
  address: string,
  name: string | undefined,
  job: JobOptions,
): Promise<{ file: ModelFile; sideFiles: SideFiles }> {
  const isSite = /^https?:/.test(address);
  const shown = name ?? (isSite ? baseName(pathOf(new URL(address))) || address : 'model');
  try {
    const response = await fetch(address, { signal: job.signal });
    if (!response.ok) throw new Error(`the server answered ${response.status} ${response.statusText}`.trim());
    const bytes = await readBody(response, shown, job);
    if (!isSite) return { file: fileAt(shown, bytes), sideFiles: NO_SIDE_FILES };
    const url = new URL(response.url || address);
    return { file: { path: pathOf(url), name: shown, bytes }, sideFiles: siteFiles(url.origin, job.signal) };
  } catch (cause) {
    throwIfCancelled(job.signal);
    if (cause instanceof PellucidError) throw cause;
    throw new PellucidError('file-not-found', `It could not be fetched: ${messageOf(cause)}.`, {
      file: shown,
      cause,
    });
  }
}

const pathOf = (url: URL): string => unescapeUrl(url.pathname.slice(1));

function siteFiles(origin: string, signal: AbortSignal | undefined): SideFiles {
  const escapePart = (part: string): string => encodeURIComponent(part).replaceAll('%40', '@');
  return {
    async read(path) {
      try {
        const address = `${origin}/${path.split('/').map(escapePart).join('/')}`;
        // A redirect could lead to another host.
        const response = await fetch(address, { signal, redirect: 'error' });
        // Many servers answer every unknown path with their front page.
        if (response.ok && !response.headers.get('content-type')?.startsWith('text/html'))
          return await readBody(response, baseName(path), {});
        await response.body?.cancel();
      } catch (error) {
        throwIfCancelled(signal);
        if (error instanceof PellucidError) throw error;
      }
      return undefined;
    },
  };
}

/** Stops as soon as the body is known to be over the limit. */
async function readBody(response: Response, file: string, { onProgress }: JobOptions): Promise<Uint8Array> {
  const reader = response.body?.getReader();
  if (!reader) return new Uint8Array(0);
  try {
    // Only a guess: it is missing from some responses, and is the compressed length of others.
    const expected = Number(response.headers.get('content-length')) || 0;
    checkLimit('bytes', expected, { file });
    let bytes = new Uint8Array(expected);
    let length = 0;
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const end = length + chunk.value.length;
      checkLimit('bytes', end, { file });
      if (end > bytes.length) {
        const grown = new Uint8Array(Math.min(2 * end, LIMITS.bytes));
        grown.set(bytes);
        bytes = grown;
      }
      bytes.set(chunk.value, length);
      length = end;
      onProgress?.({ stage: `Fetching ${file}`, fraction: expected ? Math.min(length / expected, 1) : 0 });
    }
    return bytes.subarray(0, length);
  } catch (error) {
    await reader.cancel().catch(() => undefined);
    throw error;
  }
}
