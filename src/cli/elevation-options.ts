import { type Command, InvalidArgumentError, Option } from 'commander';
import { type ElevationOptions, HEIGHT_ENCODINGS } from '../formats/dem/options.ts';

/** A parser for an option that takes numbers with commas between them. */
export function numbersOf(counts: readonly number[], example: string): (text: string) => number[] {
  return (text) => {
    const numbers = text.split(',').map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
    if (counts.includes(numbers.length) && numbers.every(Number.isFinite)) return numbers;
    throw new InvalidArgumentError(`It takes a value such as ${example}.`);
  };
}

export function addElevationOptions(command: Command): void {
  const one = (example: string) => (text: string) => numbersOf([1], example)(text)[0];
  const cellSize = (text: string): number[] => {
    const [width, depth = width] = numbersOf([1, 2], '30 or 6.7,6.1')(text);
    return [width, depth];
  };
  command
    .optionsGroup('Elevation files:')
    .addOption(new Option('--encoding <name>', 'how a PNG holds heights').choices(HEIGHT_ENCODINGS))
    .option('--cell-size <metres>', 'between points; two numbers where cells are not square', cellSize)
    .option('--height-scale <factor>', 'multiplies every height', one('0.3048'))
    .option('--nodata <value>', 'a further value that marks a hole', one('-9999'))
    .option(
      '--origin <east,north>',
      "the place on the file's map that becomes x = z = 0",
      numbersOf([2], '-72,45'),
    )
    .option('--keep-edges', 'keep every point of the edges, so that neighbouring tiles meet');
}

export type ElevationFlags = Omit<ElevationOptions, 'noData'> & { readonly nodata?: number };

export function elevationOptionsOf(flags: ElevationFlags): ElevationOptions {
  const { encoding, cellSize, heightScale, nodata: noData, origin, keepEdges } = flags;
  return { encoding, cellSize, heightScale, noData, origin, keepEdges };
}
