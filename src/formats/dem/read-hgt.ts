import { PellucidError } from '../../errors.ts';
import { viewOf } from '../bytes.ts';
import { checkGridSize, northUp, type RasterReader } from './raster.ts';
import { DEGREE } from './units.ts';

const VOID = -32768;
/** Tiles far from the equator may have half as many columns as rows. */
const HALF_WIDTH_TILE = { columns: 1801, rows: 3601 };

/** An SRTM tile: one degree square of big-endian 16-bit metres. Its name gives its south-west corner. */
export const readHgt: RasterReader = ({ name, bytes }, context) => {
  const points = bytes.length / 2;
  const side = Math.sqrt(points);
  const isHalfWidth = points === HALF_WIDTH_TILE.columns * HALF_WIDTH_TILE.rows;
  if (!isHalfWidth && !Number.isInteger(side)) {
    const reason = `An SRTM tile is a square of 16-bit heights, which ${bytes.length} bytes are not. It may be cut off.`;
    throw new PellucidError('malformed-file', reason, { file: name });
  }
  const { columns, rows } = isHalfWidth ? HALF_WIDTH_TILE : { columns: side, rows: side };
  checkGridSize(columns, rows, { file: name });

  const view = viewOf(bytes);
  const values = new Float32Array(points);
  for (let at = 0; at < points; at++) values[at] = view.getInt16(2 * at);

  const corner = southWestOf(name);
  if (!corner && context.elevation?.cellSize === undefined)
    context.warn(
      'The name gives no latitude, as N44W072.hgt does, so the tile was taken to lie at the equator.',
      { file: name },
    );
  const [west, south] = corner ?? [0, 0];
  const step = [1 / (columns - 1), 1 / (rows - 1)] as const;
  return {
    columns,
    rows,
    values,
    noData: VOID,
    transform: northUp([west, south + 1], step),
    mapUnit: DEGREE,
  };
};

function southWestOf(name: string): [longitude: number, latitude: number] | undefined {
  const match = /([NS])([0-8]\d|90)_?([EW])(\d{3})/.exec(name.toUpperCase());
  if (!match) return undefined;
  const [, northOrSouth, latitude, eastOrWest, longitude] = match;
  return [
    Number(longitude) * (eastOrWest === 'E' ? 1 : -1),
    Number(latitude) * (northOrSouth === 'N' ? 1 : -1),
  ];
}
