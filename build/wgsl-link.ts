import { readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';

export interface LinkedWgsl {
  /** With comments, and with `@group` and `@binding` filled in. */
  readonly source: string;
  readonly files: (readonly [path: string, lines: number])[];
  /** Absolute paths of every file that was read. */
  readonly dependencies: string[];
}

const INCLUDE = /^#include\s+"([^"]+)"\s*$/;
const RESOURCE = /^var(<(uniform|storage)[^>]*>\s*\w+\s*:|\s+\w+\s*:\s*(texture_|sampler))/gm;

/**
 * Resolves `#include "file"` lines, each file once, and numbers the resources, so that no file has to
 * know which bindings the others took. WGSL does not care about the order of declarations, so files
 * are joined whole and their lines keep their numbers.
 */
export function linkWgsl(entryFile: string, root: string): LinkedWgsl {
  const sources = new Map<string, string[]>();
  const visit = (file: string, includedAt: string): void => {
    if (sources.has(file)) return;
    const lines = read(file, includedAt).split(/\r?\n/);
    sources.set(file, lines);
    for (const [index, line] of lines.entries()) {
      const include = INCLUDE.exec(line);
      if (!include) continue;
      lines[index] = '';
      visit(resolve(dirname(file), include[1]), `${relative(root, file)}:${index + 1}`);
    }
  };
  visit(entryFile, relative(root, entryFile));

  let binding = 0;
  const joined = [...sources.values()].flat().join('\n');
  return {
    source: joined.replace(RESOURCE, (declaration) => `@group(0) @binding(${binding++}) ${declaration}`),
    files: [...sources].map(([file, lines]) => [relative(root, file).replaceAll('\\', '/'), lines.length]),
    dependencies: [...sources.keys()],
  };
}

/** Drops comments and spacing, but no line, so that errors can still be placed. */
export function compactWgsl(source: string): string {
  return source
    .replace(/\/\/.*/g, '')
    .replace(/^[ \t]+|[ \t]+$/gm, '')
    .replace(/ *([,;:{}()*]) */g, '$1')
    .replace(/(?<![<>]) (=|\+=|==|\+) /g, '$1');
}

function read(file: string, includedAt: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (cause) {
    throw new Error(`${includedAt}: cannot read ${file}`, { cause });
  }
}
