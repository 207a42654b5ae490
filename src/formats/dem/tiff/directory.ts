import { viewOf } from '../../bytes.ts';

/** The tags that are read, of TIFF 6.0, GeoTIFF and GDAL. */
const TAGS = {
  NewSubfileType: 254,
  ImageWidth: 256,
  ImageLength: 257,
  BitsPerSample: 258,
  Compression: 259,
  StripOffsets: 273,
  SamplesPerPixel: 277,
  RowsPerStrip: 278,
  StripByteCounts: 279,
  PlanarConfiguration: 284,
  Predictor: 317,
  TileWidth: 322,
  TileLength: 323,
  TileOffsets: 324,
  TileByteCounts: 325,
  ExtraSamples: 338,
  SampleFormat: 339,
  JPEGTables: 347,
  ModelPixelScale: 33550,
  ModelTiepoint: 33922,
  ModelTransformation: 34264,
  GeoKeyDirectory: 34735,
  GeoDoubleParams: 34736,
  GeoAsciiParams: 34737,
  GdalMetadata: 42112,
  GdalNoData: 42113,
  LercParameters: 50674,
} as const;

type Tag = keyof typeof TAGS;

/** The bytes of a value of each field type. */
const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const FLOAT_TYPES = [11, 12];
const BIG_TIFF = 43;
/** Enough for a picture, its mask and all their overviews. It also ends a chain that loops. */
const MAX_IMAGES = 64;

/** One image of a TIFF file, as its tags. A read beyond the end of the file throws a `RangeError`. */
export class TiffImage {
  constructor(
    readonly file: Uint8Array,
    readonly isLittleEndian: boolean,
    private readonly fields: ReadonlyMap<number, { type: number; start: number; end: number }>,
  ) {}

  get width(): number {
    return this.number('ImageWidth') ?? 0;
  }

  get height(): number {
    return this.number('ImageLength') ?? 0;
  }

  bytes(tag: Tag): Uint8Array | undefined {
    const field = this.fields.get(TAGS[tag]);
    if (field && field.end > this.file.length) throw new RangeError();
    return field && this.file.subarray(field.start, field.end);
  }

  /** The bytes of a text, without the zero that ends it. */
  textBytes(tag: Tag): Uint8Array | undefined {
    const bytes = this.bytes(tag);
    return bytes?.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
  }

  numbers(tag: Tag): Float64Array | undefined {
    const bytes = this.bytes(tag);
    const type = this.fields.get(TAGS[tag])?.type;
    if (!bytes || !type) return undefined;
    const [view, size] = [viewOf(bytes), TYPE_BYTES[type]];
    return new Float64Array(bytes.length / size).map((_, i) => {
      if (!FLOAT_TYPES.includes(type)) return unsignedAt(view, i * size, size, this.isLittleEndian);
      return view[size === 4 ? 'getFloat32' : 'getFloat64'](i * size, this.isLittleEndian);
    });
  }

  number(tag: Tag): number | undefined {
    return this.numbers(tag)?.[0];
  }
}

function unsignedAt(view: DataView, at: number, size: number, isLittleEndian: boolean): number {
  if (size === 8) return Number(view.getBigUint64(at, isLittleEndian));
  return size === 1 ? view.getUint8(at) : view[size === 2 ? 'getUint16' : 'getUint32'](at, isLittleEndian);
}

/** The images of a TIFF or BigTIFF file. There is at least one. */
export function readImages(file: Uint8Array): TiffImage[] {
  const view = viewOf(file);
  const order = String.fromCharCode(file[0], file[1]);
  if (order !== 'II' && order !== 'MM') throw new Error('it does not start as a TIFF does.');
  const unsigned = (at: number, size: number): number => unsignedAt(view, at, size, order === 'II');
  const [countBytes, offsetBytes] = unsigned(2, 2) === BIG_TIFF ? [8, 8] : [2, 4];
  const entryBytes = 4 + 2 * offsetBytes;

  const images: TiffImage[] = [];
  let at = unsigned(offsetBytes, offsetBytes);
  do {
    const end = at + countBytes + unsigned(at, countBytes) * entryBytes;
    // Further images are only overviews and masks, and some writers leave rubbish where the chain should end.
    if (end > file.length && images.length > 0) break;
    const fields = new Map<number, { type: number; start: number; end: number }>();
    for (at += countBytes; at < end; at += entryBytes) {
      const type = unsigned(at + 2, 2);
      const length = (TYPE_BYTES[type] ?? 0) * unsigned(at + 4, offsetBytes);
      const value = at + 4 + offsetBytes;
      const start = length > offsetBytes ? unsigned(value, offsetBytes) : value;
      if (length > 0) fields.set(unsigned(at, 2), { type, start, end: start + length });
    }
    images.push(new TiffImage(file, order === 'II', fields));
    at = end + offsetBytes <= file.length ? unsigned(end, offsetBytes) : 0;
  } while (at > 0 && at + countBytes <= file.length && images.length < MAX_IMAGES);
  return images;
}
