import { hasMagic } from '../bytes.ts';
import { inOneBatch, type Reader } from '../model.ts';
import type { Format } from '../registry.ts';
import type { RasterReader } from './raster.ts';

const TIFF_SIGNATURES = ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'];

const readerOf = async (decoder: RasterReader): Promise<Reader> =>
  inOneBatch((await import('./read-elevation.ts')).elevationReader(decoder));

/** Grids of heights. Pictures come last, since among other files they are usually textures. */
export const ELEVATION_FORMATS: readonly Format[] = [
  {
    extensions: ['hgt'],
    load: async () => readerOf((await import('./read-hgt.ts')).readHgt),
  },
  {
    extensions: ['asc'],
    hasSignature: (_, opening) => /^\s*n(cols|rows)[ \t]+\d/i.test(opening),
    load: async () => readerOf((await import('./read-asc.ts')).readAsc),
  },
  {
    extensions: ['tif', 'tiff'],
    hasSignature: (bytes) => TIFF_SIGNATURES.some((signature) => hasMagic(bytes, signature)),
    load: async () => readerOf((await import('./read-geotiff.ts')).readGeoTiff),
  },
  {
    extensions: ['png', 'webp'],
    resembles: (bytes) => hasMagic(bytes, '\x89PNG') || hasMagic(bytes, 'WEBPVP8', 8),
    load: async () => readerOf((await import('./read-picture.ts')).readPicture),
  },
];
