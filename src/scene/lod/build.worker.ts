import { serveJob } from '../worker-job.ts';
import { buildGeometries } from './build.ts';

serveJob(buildGeometries);
