import type { Job } from './job.ts';
import { serveJobs } from './serve-jobs.ts';

const JOBS = import.meta.glob<Job<unknown, unknown>>('./jobs/*.ts', { import: 'default' });

serveJobs((name) => JOBS[`./jobs/${name}.ts`]());
