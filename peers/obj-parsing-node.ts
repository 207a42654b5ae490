// Prints the OBJ parsing figures as JSON. Arguments are further OBJ files to compare on.
//   npx vite build --ssr peers/obj-parsing-node.ts --outDir scratch/obj && node scratch/obj/obj-parsing-node.js
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { compareObjParsing, makeObj, type ObjKind, openObj, timeObjParsing } from './obj-parsing.ts';

const PEAK_FLAG = '--peak-of';

/** How far a fresh process grows while it reads a file from disk into a scene, in multiples of the file. */
async function peakOverFileSize(path: string): Promise<number> {
  const before = process.memoryUsage.rss();
  const bytes = readFileSync(path);
  await openObj(bytes);
  return (1024 * process.resourceUsage().maxRSS - before) / bytes.length;
}

async function measure(kind: ObjKind, peak: number): Promise<object> {
  const small = await compareObjParsing(makeObj(kind, 10));
  const msFor100Mb = await timeObjParsing(makeObj(kind, 100), 3);
  return { input: kind, ...small, msFor100Mb, growth: msFor100Mb / small.ms, peakOverFileSize: peak };
}

function peakInChild(kind: ObjKind): number {
  const folder = mkdtempSync(join(tmpdir(), 'pellucid-obj-'));
  try {
    const path = join(folder, 'model.obj');
    writeFileSync(path, makeObj(kind, 100));
    return Number(execFileSync(process.execPath, [process.argv[1], PEAK_FLAG, path], { encoding: 'utf8' }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const files = process.argv.slice(2);
if (files[0] === PEAK_FLAG) console.log(String(await peakOverFileSize(files[1])));
else {
  const kinds = ['scan', 'furnished'] as const;
  // First, while this process is small: on Linux a child starts with the peak of its parent.
  const peaks = kinds.map(peakInChild);
  const rows: object[] = [];
  for (const [index, kind] of kinds.entries()) rows.push(await measure(kind, peaks[index]));
  for (const file of files)
    rows.push({ input: basename(file), ...(await compareObjParsing(readFileSync(file))) });
  console.log(JSON.stringify(rows, null, 2));
}
