import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import type stackJob from '../../app/automation/jobs/stack.ts';
import { checkArgument } from '../../errors.ts';
import { withPage } from '../browser/with-page.ts';
import { shareFile } from '../inputs.ts';
import { addBrowserOptions, type BrowserOptions, JSON_HELP } from '../options.ts';
import { checkOutput, encodePng, writeWhole } from '../output.ts';
import { print, printJson, warn } from '../terminal.ts';

interface StackFlags extends BrowserOptions {
  readonly output: string;
  readonly depthMap?: string;
  readonly align: boolean;
  readonly json?: boolean;
}

export default function addStack(program: Command): void {
  const command = program
    .command('stack')
    .description('merge photos that are focused at different depths into one that is sharp everywhere')
    .argument('<photos...>', 'JPEG, PNG or WebP files of one size, in the order of their focus')
    .requiredOption('-o, --output <file>', 'the PNG file to write')
    .option(
      '--depth-map <file>',
      'also write which photo is sharpest where, from black to white, as a PNG file',
    )
    .option('--no-align', 'take the photos as they are, without matching their position and exposure')
    .option('--json', JSON_HELP)
    .action(stack);
  addBrowserOptions(command);
}

async function stack(paths: readonly string[], options: StackFlags): Promise<void> {
  const { output, depthMap: depthPath, align } = options;
  checkOutputs(depthPath === undefined ? [output] : [output, depthPath], paths);
  const photos = await Promise.all(paths.map(shareFile));
  checkArgument(photos.length >= 2, 'A stack needs at least two photos.');
  const input = { urls: photos.map(({ url }) => url), align, withDepthMap: depthPath !== undefined };
  const { picture, depthMap, warnings } = await withPage(options, photos, (page) =>
    page.run<typeof stackJob>('stack', input),
  );
  writeWhole(output, encodePng(picture));
  if (depthPath && depthMap) writeWhole(depthPath, encodePng(depthMap));

  const { width, height } = picture;
  if (options.json) return printJson({ width, height, photos: photos.length, warnings });
  warn(warnings);
  print(`Wrote ${output}: ${width}x${height}, from ${photos.length} photos.`);
}

function checkOutputs(outputs: readonly string[], photos: readonly string[]): void {
  const fileOf = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));
  const taken = new Set(photos.map(fileOf));
  for (const output of outputs) {
    checkOutput(output, ['.png']);
    checkArgument(
      !taken.has(fileOf(output)),
      `${output} is named twice: writing it would replace the other.`,
    );
    taken.add(fileOf(output));
  }
}
