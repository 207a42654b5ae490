import { quote } from '../read-context.ts';
import type { Scanner } from '../text/scanner.ts';

export const TYPE_BYTES = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  float32: 4,
  float64: 8,
};
export type PlyType = keyof typeof TYPE_BYTES;

export interface PlyProperty {
  readonly name: string;
  readonly type: PlyType;
  /** Of a list: the type of its length. */
  readonly lengthType?: PlyType;
}

export interface PlyElement {
  readonly name: string;
  readonly count: number;
  readonly properties: PlyProperty[];
}

export interface PlyHeader {
  readonly encoding: (typeof ENCODINGS)[number];
  readonly elements: readonly PlyElement[];
  /** From MeshLab's `comment TextureFile` lines. */
  readonly textures: readonly string[];
}

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;
/** In the order of `TYPE_BYTES`. */
const C_TYPE_NAMES = ['char', 'uchar', 'short', 'ushort', 'int', 'uint', 'float', 'double'];
const TYPES = Object.keys(TYPE_BYTES) as PlyType[];
const CR = 13;
const LF = 10;

/** Leaves `text` at the first byte of the data. */
export function parseHeader(text: Scanner): PlyHeader {
  if (!text.hasMoreInFile() || !text.accept('ply'))
    text.fail('This is not a PLY file: it does not start with "ply".');
  const usesBareCr = text.peek() === CR && text.peek(1) !== LF;
  const elements: PlyElement[] = [];
  const textures: string[] = [];
  let encoding: PlyHeader['encoding'] | undefined;
  for (text.nextLine(); ; text.nextLine()) {
    if (!text.hasMoreInFile()) text.fail('The file is cut off before "end_header".');
    const keyword = text.word().toLowerCase();
    if (keyword === 'end_header') break;
    if (keyword === 'format') {
      const name = text.word();
      encoding = ENCODINGS.find((known) => known === name.toLowerCase());
      if (!encoding) text.fail(`The format ${quote(name)} is none of ${ENCODINGS.join(', ')}.`);
    } else if (keyword === 'element') elements.push(parseElement(text));
    else if (keyword === 'property') {
      const element = elements.at(-1) ?? text.fail('A property comes before any element.');
      element.properties.push(parseProperty(text));
    } else if (keyword === 'comment' && text.accept('texturefile')) textures.push(text.rest());
    // Any other line is a comment: some exporters leave out the word.
  }
  if (!encoding) return text.fail('The header has no "format" line.');
  // After a bare CR, a byte that equals LF is already data.
  if (usesBareCr && encoding !== 'ascii') text.offset++;
  else text.nextLine();
  return { encoding, elements, textures };
}

function parseElement(text: Scanner): PlyElement {
  const name = text.word().toLowerCase();
  const count = text.word();
  if (!/^\d+$/.test(count)) text.fail(`${quote(count)} is not a count of elements.`);
  return { name, count: Number(count), properties: [] };
}

function parseProperty(text: Scanner): PlyProperty {
  const lengthType = text.accept('list') ? parseType(text) : undefined;
  return { lengthType, type: parseType(text), name: text.word().toLowerCase() };
}

function parseType(text: Scanner): PlyType {
  const name = text.word().toLowerCase();
  const type = TYPES.find((known, index) => known === name || C_TYPE_NAMES[index] === name);
  return type ?? text.fail(`${quote(name)} is not a property type.`);
}
