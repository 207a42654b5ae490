import { convertIndexedToRgb, type DecodedPng, decode } from 'fast-png';
import { messageOf, PellucidError } from '../../errors.ts';
import { readImageHeader } from '../images/image-header.ts';
import { HEIGHT_ENCODINGS, type HeightEncoding } from './options.ts';
import { checkGridSize, type Georeference, optionName, type RasterReader } from './raster.ts';

/** Metres from the 24 bits of a pixel, and the range of red that the heights on Earth give. */
const PACKINGS = {
  'terrain-rgb': { title: 'Terrain-RGB', step: 0.1, zero: 100_000, reds: [0, 2] },
  terrarium: { title: 'Terrarium', step: 1 / 256, zero: 2 ** 23, reds: [85, 162] },
} as const;

const EQUATOR_METERS = 40_075_016.686;

type Pixels = Pick<DecodedPng, 'data' | 'channels' | 'depth' | 'transparency'>;

/** Terrain-RGB, Terrarium, or grey values. A clear pixel is a hole. */
export const readPng: RasterReader = ({ name, path, bytes }, note, options) => {
  const origin = { file: name };
  const header = readImageHeader(bytes);
  if (header?.format !== 'png') throw new PellucidError('malformed-file', 'This is not a PNG file.', origin);
  const { width: columns, height: rows } = header;
  checkGridSize(columns, rows, origin);
  const pixels = decodePixels(bytes, name);

  const encoding = options.encoding ?? inferEncoding(pixels);
  if (!encoding) {
    const reason = `Its colours are not those of an elevation tile. If it is one, give ${optionName('encoding')}: ${HEIGHT_ENCODINGS.join(', ')}.`;
    throw new PellucidError('unsupported-format', reason, origin);
  }
  if (encoding === 'grey') {
    if (options.heightScale === undefined)
      note(`Grey values were taken as metres. To scale them, give ${optionName('heightScale')}.`);
  } else if (pixels.channels < 3 || pixels.depth !== 8) {
    throw new PellucidError('malformed-file', `${PACKINGS[encoding].title} needs 8-bit colour.`, origin);
  } else if (!options.encoding) {
    note(
      `It was read as ${PACKINGS[encoding].title}, going by its colours. To change that, give ${optionName('encoding')}.`,
    );
  }

  const place = placeOfTile(path, columns, rows);
  if (place && options.cellSize === undefined)
    note('The cell size was worked out from the zoom, x and y of a web map tile in its name.');
  return { columns, rows, values: heightsOf(pixels, encoding), isUnitless: encoding === 'grey', place };
};

function decodePixels(bytes: Uint8Array, file: string): Pixels {
  let png: DecodedPng;
  try {
    png = decode(bytes, { checkCrc: true });
  } catch (cause) {
    throw new PellucidError('malformed-file', `The PNG is damaged: ${messageOf(cause)}`, { file, cause });
  }
  if (png.palette) return { data: convertIndexedToRgb(png), channels: png.palette[0].length, depth: 8 };
  if (png.depth >= 8) return png;
  throw new PellucidError('unsupported-format', `Heights need 8 or 16 bits, not ${png.depth}.`, { file });
}

function isClear({ data, channels, transparency }: Pixels, at: number): boolean {
  if (channels % 2 === 0) return data[at + channels - 1] === 0;
  return transparency?.every((value, channel) => value === data[at + channel]) ?? false;
}

function inferEncoding(pixels: Pixels): HeightEncoding | undefined {
  const { data, channels, depth } = pixels;
  if (channels < 3) return 'grey';
  let isGrey = true;
  let [leastRed, mostRed] = [Infinity, 0];
  for (let at = 0; at < data.length; at += channels) {
    const red = data[at];
    // Both packings use black where there is no data.
    if (isClear(pixels, at) || red + data[at + 1] + data[at + 2] === 0) continue;
    isGrey &&= red === data[at + 1] && red === data[at + 2];
    leastRed = Math.min(leastRed, red);
    mostRed = Math.max(mostRed, red);
  }
  if (isGrey) return 'grey';
  return (['terrain-rgb', 'terrarium'] as const).find((encoding) => {
    const [low, high] = PACKINGS[encoding].reds;
    return depth === 8 && leastRed >= low && mostRed <= high;
  });
}

function heightsOf(pixels: Pixels, encoding: HeightEncoding): Float32Array {
  const { data, channels } = pixels;
  const packing = encoding === 'grey' ? undefined : PACKINGS[encoding];
  return new Float32Array(data.length / channels).map((_, pixel) => {
    const at = pixel * channels;
    if (isClear(pixels, at)) return Number.NaN;
    if (!packing) return data[at];
    const packed = (data[at] << 16) | (data[at + 1] << 8) | data[at + 2];
    return packed === 0 ? Number.NaN : (packed - packing.zero) * packing.step;
  });
}

/** From a path that ends in zoom, x and y, such as `11/385/803.png` or `fuji-10-906-404@2x.png`. */
function placeOfTile(path: string, columns: number, rows: number): Georeference | undefined {
  const match = /(?:^|\D)([1-9]|1\d|2[0-2])([/_-])([1-9]\d*)\2([1-9]\d*)(?:@\dx)?\.\w+$/.exec(path);
  const isTileSize = columns === rows && columns >= 256 && Number.isInteger(Math.log2(columns));
  if (!match || !isTileSize) return undefined;
  const [tiles, x, y] = [2 ** Number(match[1]), Number(match[3]), Number(match[4])];
  if (Math.max(x, y) >= tiles) return undefined;
  const tileMeters = EQUATOR_METERS / tiles;
  const step = tileMeters / columns;
  return {
    corner: [(x - tiles / 2) * tileMeters + step / 2, (tiles / 2 - y) * tileMeters - step / 2],
    step: [step, step],
    // Web Mercator stretches lengths by the inverse of this.
    unit: 1 / Math.cosh(Math.PI * (1 - (2 * y + 1) / tiles)),
  };
}
