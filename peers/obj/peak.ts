// Prints how many bytes this process grows by while it reads an OBJ file from disk into a scene.
import { readFileSync } from 'node:fs';
import { openObj } from './sample.ts';

const before = process.memoryUsage.rss();
await openObj(readFileSync(process.argv[2]));
console.log(String(1024 * process.resourceUsage().maxRSS - before));
