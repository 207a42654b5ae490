import { execSync } from 'node:child_process';

/** End-to-end tests run what users run: the built command line and site. */
export function setup() {
  execSync('npm run -s build:app', { stdio: 'inherit', env: { ...process.env, NODE_ENV: 'production' } });
}
