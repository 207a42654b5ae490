import type { Command } from 'commander';
import { formatNumber } from '../../bench/report/numbers.ts';
import { openScene } from '../inputs.ts';
import { addLoadOptions, INPUT_HELP, JSON_HELP, type LoadFlags, loadOptionsOf } from '../options.ts';
import { print, printJson, warn } from '../terminal.ts';

export default function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description("count a model's objects and triangles, and list what was skipped; needs no browser")
    .argument('<input>', INPUT_HELP)
    .option('--json', JSON_HELP)
    .action(inspect);
  addLoadOptions(command);
}

async function inspect(input: string, options: LoadFlags & { json?: boolean }): Promise<void> {
  const scene = await openScene(input, loadOptionsOf(options));
  const { objectCount: objects, triangleCount: triangles, bounds, warnings } = scene;
  const counts = {
    objects,
    meshes: scene.meshes.length,
    triangles,
    cells: scene.cells.length,
    portals: scene.portals.length,
  };
  if (options.json) return printJson({ ...counts, bounds, warnings });

  const size = bounds.max.map((high, axis) => formatNumber(high - bounds.min[axis])).join(' x ');
  const point = (values: readonly number[]): string =>
    values.map((value) => Number(value.toPrecision(10))).join(',');
  for (const [name, count] of Object.entries(counts)) {
    if (count > 0 || name === 'objects' || name === 'triangles')
      print(`${name.padEnd(10)} ${formatNumber(count)}`);
  }
  print(`size       ${size}\nmin        ${point(bounds.min)}\nmax        ${point(bounds.max)}`);
  warn(warnings);
}
