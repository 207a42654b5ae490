import {
  checkElevationOptions,
  type ElevationOptions,
  type HeightEncoding,
} from '../../formats/dem/options.ts';

/** The options for elevation files that the page offers, under their names in a URL and in a form. */
export const ELEVATION_KEYS = ['cellSize', 'heightScale', 'encoding', 'noData'] as const;

export function parseElevation(textOf: (key: string) => string | null): ElevationOptions {
  const [cellSize, heightScale, encoding, noData] = ELEVATION_KEYS.map(
    (key) => textOf(key)?.trim() || undefined,
  );
  const sizes = cellSize?.split(',').map(Number);
  const options = {
    cellSize: (sizes?.length === 1 ? sizes[0] : sizes) as ElevationOptions['cellSize'],
    heightScale: heightScale === undefined ? undefined : Number(heightScale),
    encoding: encoding as HeightEncoding | undefined,
    noData: noData === undefined ? undefined : Number(noData),
  };
  checkElevationOptions(options);
  return options;
}

/** Every key, with no text for those that are not given. */
export const formatElevation = (options: ElevationOptions = {}): [key: string, text: string][] =>
  ELEVATION_KEYS.map((key) => [key, String(options[key] ?? '')]);
