import { messageOf, PellucidError } from '../../errors.ts';
import { hasMagic } from '../bytes.ts';
import { decodePixels } from '../images/decode-pixels.ts';
import { readImageHeader } from '../images/image-header.ts';
import { rasterOfPixels } from './pixel-heights.ts';
import { checkGridSize, northUp, POINT_BYTES, type Raster, type RasterReader } from './raster.ts';

const EQUATOR_METERS = 40_075_016.686;
/** Tile servers add up to this many pixels of the neighbouring tiles to a row, so that slopes can be shaded. */
const MAX_PADDING = 8;
/** Of each PNG colour type. A palette is counted as RGBA. */
const PNG_CHANNELS = [1, 0, 3, 4, 2, 0, 4];

/** A PNG or WebP picture of heights. */
export const readPicture: RasterReader = async ({ name, path, bytes }, context) => {
  const origin = { file: name };
  const header = readImageHeader(bytes);
  if (header?.format !== 'png' && header?.format !== 'webp')
    throw new PellucidError('malformed-file', 'This is not a PNG or WebP file.', origin);
  const { format, width, height } = header;
  checkGridSize(width, height, origin);
  const pixelBytes = format === 'png' ? (PNG_CHANNELS[bytes[25]] ?? 0) * Math.ceil(bytes[24] / 8) : 4;
  context.claim(
    width * height * Math.max(pixelBytes, POINT_BYTES),
    `A picture of ${width} x ${height} pixels`,
    origin,
  );

  const pixels = await decodePixels(bytes, header).catch((cause) => {
    const reason = `The ${format === 'png' ? 'PNG' : 'WebP file'} is damaged: ${messageOf(cause)}`;
    throw new PellucidError('malformed-file', reason, { ...origin, cause });
  });
  if (pixels.depth < 8)
    throw new PellucidError('unsupported-format', `Heights need 8 or 16 bits, not ${pixels.depth}.`, origin);
  const raster = rasterOfPixels(pixels, name, context);
  if (hasMagic(bytes, 'WEBPVP8 ', 8) && !raster.isUnitless)
    context.warn('This WebP file is lossy, so its heights may be far off.', origin);
  return { ...raster, placeByName: placeOfTile(path, width, height) };
};

/** From a path that ends in zoom, x and y, such as `11/385/803.png` or `fuji-10-906-404@2x.png`. */
function placeOfTile(path: string, columns: number, rows: number): Raster['placeByName'] {
  const match = /(?:^|\D)([1-9]|1\d|2[0-2])([/_-])(0|[1-9]\d*)\2(0|[1-9]\d*)(?:@\dx)?\.\w+$/.exec(path);
  const side = 2 ** Math.floor(Math.log2(columns));
  if (!match || columns !== rows || side < 256 || columns - side > MAX_PADDING) return undefined;
  const [tiles, x, y] = [2 ** Number(match[1]), Number(match[3]), Number(match[4])];
  if (Math.max(x, y) >= tiles) return undefined;
  const tileMeters = EQUATOR_METERS / tiles;
  const step = tileMeters / side;
  const inset = (step * (1 - (columns - side))) / 2;
  return {
    transform: northUp(
      [(x - tiles / 2) * tileMeters + inset, (tiles / 2 - y) * tileMeters - inset],
      [step, step],
    ),
    // Web Mercator stretches lengths by the inverse of this.
    mapUnit: { meters: 1 / Math.cosh(Math.PI * (1 - (2 * y + 1) / tiles)) },
  };
}
