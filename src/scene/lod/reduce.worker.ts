import { serveJob } from '../worker-job.ts';
import { reduceGeometry } from './reduce.ts';

serveJob(reduceGeometry);
