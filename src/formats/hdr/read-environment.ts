// The package's main file would bring its EXR and JPEG codecs along.
import { readHdr } from 'hdrify/dist/hdr/readHdr.js';
import { messageOf, PellucidError } from '../../errors.ts';
import type { JobOptions } from '../../progress.ts';
import type { Environment } from '../../scene/environment.ts';
import { hasMagic } from '../bytes.ts';
import { download } from '../files/download.ts';
import { withSunApart } from './find-sun.ts';

/** Where an environment comes from, in a form that can be sent to a worker. */
export type EnvironmentFile = { readonly url: string } | { readonly name: string; readonly blob: Blob };

/** Larger pictures are averaged down to this, which is all that the sharpest reflection holds. */
const KEPT_WIDTH = 1024;
/** The decoder holds 20 bytes for each pixel. */
const MAX_PIXELS = 8192 * 4096;
const HEADER_BYTES = 65_536;

/** The worker's job: a Radiance `.hdr` panorama as an environment. */
export async function readEnvironment(source: EnvironmentFile, job: JobOptions = {}): Promise<Environment> {
  const { name, bytes } =
    'url' in source
      ? (await download(source.url, undefined, job)).file
      : { name: source.name, bytes: new Uint8Array(await source.blob.arrayBuffer()) };
  return withSunApart(shrunk(decode(bytes, name)));
}

function decode(bytes: Uint8Array, file: string): { width: number; height: number; data: Float32Array } {
  if (!hasMagic(bytes, '#?'))
    throw new PellucidError('unsupported-format', 'An environment must be a Radiance .hdr file.', { file });
  const header = new TextDecoder('latin1').decode(bytes.subarray(0, HEADER_BYTES));
  const [, height, width] = /^\s*[-+][XY]\s+(\d+)\s+[-+][XY]\s+(\d+)/m.exec(header) ?? [];
  if (!width) throw new PellucidError('malformed-file', 'Its header gives no size.', { file });
  if (Number(width) * Number(height) > MAX_PIXELS) {
    const reason = `It has ${width}x${height} pixels, and an environment may have 8192x4096. 1024x512 is enough.`;
    throw new PellucidError('limit-exceeded', reason, { file });
  }
  try {
    return readHdr(bytes, { headerStrict: false });
  } catch (cause) {
    throw new PellucidError('malformed-file', `It cannot be read: ${messageOf(cause)}`, { file, cause });
  }
}

/** From RGBA to RGB, by a box filter, which keeps the light of even the smallest sun. */
function shrunk(picture: ReturnType<typeof decode>): Environment {
  const [width, height] = [Math.min(picture.width, KEPT_WIDTH), Math.min(picture.height, KEPT_WIDTH / 2)];
  const light = new Float32Array(3 * width * height);
  const counts = new Float32Array(width * height);
  for (let y = 0, from = 0; y < picture.height; y++) {
    const row = width * Math.floor((y * height) / picture.height);
    for (let x = 0; x < picture.width; x++, from += 4) {
      const to = row + Math.floor((x * width) / picture.width);
      counts[to]++;
      for (let channel = 0; channel < 3; channel++) light[3 * to + channel] += picture.data[from + channel];
    }
  }
  for (let at = 0; at < light.length; at++) light[at] /= counts[Math.floor(at / 3)];
  return { width, height, light };
}
