import { type ErrorOrigin, PellucidError } from '../../errors.ts';
import { viewOf } from '../text/encoding.ts';
import type { Scanner } from '../text/scanner.ts';
import { type PlyHeader, type PlyType, TYPE_BYTES } from './header.ts';

/** The numbers after a PLY header, one after another, whatever their encoding. */
export interface Values {
  next(type: PlyType): number;
  /** The fewest bytes that a value takes. */
  bytesOf(type: PlyType): number;
  readonly bytesLeft: number;
  readonly origin: ErrorOrigin;
  /** Whether anything but blanks is left. */
  hasMore(): boolean;
}

export const valuesAfter = ({ encoding }: PlyHeader, text: Scanner): Values =>
  encoding === 'ascii' ? new TextValues(text) : new BinaryValues(text, encoding === 'binary_little_endian');

class TextValues implements Values {
  constructor(private readonly text: Scanner) {}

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

class BinaryValues implements Values {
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
