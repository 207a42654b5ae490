import { messageOf, PellucidError } from '../../errors.ts';

/** Our files name their format in their first line or two. */
const HEAD_BYTES = 512;

/** The file, if it is the only one, and is JSON of this `format`. */
export async function loneFileOfFormat(files: readonly File[], format: string): Promise<File | undefined> {
  if (files.length !== 1 || !/\.json$/i.test(files[0].name)) return undefined;
  const head = await files[0].slice(0, HEAD_BYTES).text();
  return head.includes(`"${format}"`) ? files[0] : undefined;
}

/** Whatever the file holds. The caller checks that it is what it should be. */
export async function readJson<T>(file: File): Promise<T> {
  try {
    return JSON.parse(await file.text());
  } catch (cause) {
    throw new PellucidError('malformed-file', `This is not JSON, or it is cut off: ${messageOf(cause)}`, {
      file: file.name,
      cause,
    });
  }
}
