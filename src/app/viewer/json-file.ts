import { textOf } from '../../formats/text/encoding.ts';

/** Our files name their format in their first line or two. */
const HEAD_BYTES = 512;

/** The file, if it is the only one, and is JSON of this `format`. */
export async function loneFileOfFormat(files: readonly File[], format: string): Promise<File | undefined> {
  if (files.length !== 1 || !/\.json$/i.test(files[0].name)) return undefined;
  const head = await readText(files[0].slice(0, HEAD_BYTES));
  return head.includes(`"${format}"`) ? files[0] : undefined;
}

/** Unlike `Blob.text`, it knows UTF-16, which some Windows tools write. */
export const readText = async (blob: Blob): Promise<string> =>
  textOf(new Uint8Array(await blob.arrayBuffer()));
