import { serveJob } from '../worker-job.ts';
import { build } from './build.ts';
import { makeSpecimens } from './specimens.ts';

// Only the global object keeps alive what no code reads.
Object.assign(globalThis, { specimens: makeSpecimens() });
serveJob(build);
