import { serveJob } from '../scene/worker-job.ts';
import { readSource } from './read-source.ts';

serveJob(readSource);
