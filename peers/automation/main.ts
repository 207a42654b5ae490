import adapter from '../../src/app/automation/jobs/adapter.ts';
import { serveJobs } from '../../src/app/automation/serve-jobs.ts';

serveJobs(async (name) => (name === 'adapter' ? adapter : (await import('./compare.ts')).default));
