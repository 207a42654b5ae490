import { checkArgument, messageOf, PellucidError } from '../../errors.ts';
import type { JobOptions } from '../../progress.ts';
import { download } from '../files/download.ts';
import { readImageHeader } from '../images/image-header.ts';
import { checkLimit } from '../limits.ts';

/** A picture file that browsers decode, such as JPEG, PNG or WebP: its address, or the file itself. */
export type PhotoInput = string | URL | Blob | Uint8Array;

export interface Photo {
  /** For messages. */
  readonly name: string;
  /** Upright, as its EXIF orientation says, and in sRGB. The caller closes it. */
  readonly bitmap: ImageBitmap;
}

/** `number` counts from 1, and names a photo that has no name. */
export async function decodePhoto(input: PhotoInput, number: number, { signal }: JobOptions): Promise<Photo> {
  const { name, bytes } = await readPhoto(input, `photo ${number}`, { signal });
  const header = readImageHeader(bytes);
  if (!header || header.format === 'tga' || header.format === 'ktx2') {
    throw new PellucidError('unsupported-format', 'A photo is a JPEG, PNG, WebP, AVIF, GIF or BMP file.', {
      file: name,
    });
  }
  checkLimit('pixels along the side of an image', Math.max(header.width, header.height), { file: name });
  try {
    const blob = new Blob([bytes as Uint8Array<ArrayBuffer>]);
    return { name, bitmap: await createImageBitmap(blob, { imageOrientation: 'from-image' }) };
  } catch (cause) {
    throw new PellucidError('malformed-file', 'The photo is damaged, and cannot be decoded.', {
      file: name,
      cause,
    });
  }
}

async function readPhoto(
  input: PhotoInput,
  unnamed: string,
  job: JobOptions,
): Promise<{ name: string; bytes: Uint8Array }> {
  if (input instanceof Uint8Array) return { name: unnamed, bytes: input };
  if (input instanceof Blob) {
    const name = input instanceof File ? input.name : unnamed;
    checkLimit('bytes', input.size, { file: name });
    const bytes = await input.arrayBuffer().catch((cause) => {
      throw new PellucidError('file-not-found', `It could not be read: ${messageOf(cause)}`, {
        file: name,
        cause,
      });
    });
    return { name, bytes: new Uint8Array(bytes) };
  }
  checkArgument(
    typeof input === 'string' || input instanceof URL,
    'A photo is a URL, a File, a Blob or bytes.',
  );
  const address = new URL(input, globalThis.location?.href).href;
  return (await download(address, /^https?:/.test(address) ? undefined : unnamed, job)).file;
}
