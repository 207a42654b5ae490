import type { Scenario } from '../scenario.ts';

/** A model as the user set it up, and then with one system changed at a time. It comes first for any model. */
export default {
  name: 'model',
  description: 'One model as it is set up, then with one system changed at a time.',
  quick: true,
  takesModels: true,
  scene: 'scene:office',
  variants: ({ suite }) => [
    { name: 'as set', reference: 'no LoD' },
    { name: 'no LoD', settings: { lod: { enabled: false } } },
    { name: 'no culling', settings: { culling: { enabled: false } }, reference: 'no LoD' },
    ...(suite === 'full' ? [{ name: 'no antialiasing', settings: { antialias: false } }] : []),
    { name: 'x-ray', settings: { xray: { technique: 'uniform' } } },
  ],
} satisfies Scenario;
