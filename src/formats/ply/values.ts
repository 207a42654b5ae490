import { type ErrorOrigin, PellucidError } from '../../errors.ts';
import { viewOf } from '../bytes.ts';
import { Scanner } from '../text/scanner.ts';
import { type PlyHeader, type PlyType, TYPE_BYTES } from './header.ts';

/** The numbers after a PLY header, one after another, whatever their encoding. */
export interface Values {
  next(type: PlyType): number;
  /** The fewest bytes that a value takes. */
  bytesOf(type: PlyType): number;
  readonly bytesLeft: number;
  /** Whether each row is a line of its own, so that one with a number too many or too few can be told. */
  readonly hasRowsOnLines: boolean;
  readonly origin: ErrorOrigin;
  /** Whether anything but blanks is left. */
  hasMore(): boolean;
}

export const valuesAfter = ({ encoding, elements }: PlyHeader, text: Scanner): Values =>
  encoding === 'ascii'
    ? new TextValues(text, elements)
    : new BinaryValues(text, encoding === 'binary_little_endian');

class TextValues implements Values {
  readonly hasRowsOnLines: boolean;

  constructor(
    private readonly text: Scanner,
    elements: PlyHeader['elements'],
  ) {
    // The format only asks for blanks between numbers, and a few writers do wrap their rows, or join them.
    const rows = elements.reduce(
      (sum, { count, properties }) => sum + (properties.length > 0 ? count : 0),
      0,
    );
    const { lines, firstWords } = countLines(text);
    const firstLength = elements.find(({ count }) => count > 0)?.properties.length ?? 0;
    this.hasRowsOnLines = lines === rows || (lines > rows && firstWords > firstLength);
  }

  next(): number {
    this.text.hasMoreInFile();
    return this.text.number();
  }
  bytesOf(): number {
    return 1;
  }
  get bytesLeft(): number {
    return this.text.bytes.length - this.text.offset;
  }
  get origin(): ErrorOrigin {
    return this.text.origin;
  }
  hasMore(): boolean {
    return this.text.hasMoreInFile();
  }
}

/** Of the lines that are left: how many hold anything, and how many words the first of them has. */
function countLines({ bytes, offset, file }: Scanner): { lines: number; firstWords: number } {
  const rest = new Scanner(bytes.subarray(offset), file);
  let [lines, firstWords] = [0, 0];
  for (; rest.hasMoreInFile(); rest.nextLine()) {
    if (lines++ === 0) for (; rest.hasMore(); rest.skipWord()) firstWords++;
  }
  return { lines, firstWords };
}

class BinaryValues implements Values {
  readonly hasRowsOnLines = false;
  readonly origin: ErrorOrigin;
  private readonly view: DataView;
  private readonly end: number;
  private offset: number;

  constructor(
    { bytes, offset, file }: Scanner,
    private readonly littleEndian: boolean,
  ) {
    this.origin = { file };
    this.view = viewOf(bytes);
    this.end = bytes.length;
    this.offset = offset;
  }

  next(type: PlyType): number {
    const { view, littleEndian } = this;
    switch (type) {
      case 'float32':
        return view.getFloat32(this.take(4), littleEndian);
      case 'uint8':
        return view.getUint8(this.take(1));
      case 'int32':
        return view.getInt32(this.take(4), littleEndian);
      case 'uint32':
        return view.getUint32(this.take(4), littleEndian);
      case 'float64':
        return view.getFloat64(this.take(8), littleEndian);
      case 'int16':
        return view.getInt16(this.take(2), littleEndian);
      case 'uint16':
        return view.getUint16(this.take(2), littleEndian);
      case 'int8':
        return view.getInt8(this.take(1));
    }
  }
  bytesOf(type: PlyType): number {
    return TYPE_BYTES[type];
  }
  get bytesLeft(): number {
    return this.end - this.offset;
  }
  hasMore(): boolean {
    return this.bytesLeft > '\r\n'.length;
  }

  /** Passes `bytes` bytes, and returns where they start. */
  private take(bytes: number): number {
    if (bytes > this.bytesLeft)
      throw new PellucidError('malformed-file', 'The file is cut off.', this.origin);
    this.offset += bytes;
    return this.offset - bytes;
  }
}
