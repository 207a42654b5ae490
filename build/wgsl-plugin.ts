import type { Plugin } from 'vite';

export function wgsl(): Plugin {
  return { name: 'pellucid-wgsl' };
}
