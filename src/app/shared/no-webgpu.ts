import { PellucidError } from '../../errors.ts';
import { button } from './buttons.ts';
import { el } from './dom.ts';

const INSECURE_STEPS = [
  'Open this page from localhost, or over HTTPS. Browsers hide WebGPU from every other address.',
  'For a phone on your network, start the server with "pellucid view --host", which serves HTTPS.',
];

const BROWSER_STEPS = [
  'Update your browser. Current versions of Chrome, Edge, Safari and Firefox have WebGPU on most systems.',
  "Turn on hardware acceleration in the browser's settings, and restart it.",
  'In Chrome or Edge, chrome://gpu says why WebGPU is off. On Linux, turn on chrome://flags/#enable-unsafe-webgpu and #enable-vulkan.',
];

export const isNoWebGpu = (thrown: unknown): thrown is PellucidError =>
  thrown instanceof PellucidError && thrown.code === 'no-webgpu';

/** What a page shows in place of itself when it gets no device: the cause, and what to do about it. */
export function noWebGpuPage(error: PellucidError): HTMLElement {
  const steps = isSecureContext ? BROWSER_STEPS : INSECURE_STEPS;
  return el(
    'main',
    { className: 'page narrow' },
    el(
      'section',
      { className: 'card stack', role: 'alert' },
      el('h1', {}, 'Pellucid needs WebGPU'),
      el('p', { className: 'muted' }, error.message),
      el('ol', { className: 'stack' }, ...steps.map((step) => el('li', {}, step))),
      el(
        'div',
        {},
        button('Try again', () => location.reload(), 'primary'),
      ),
    ),
  );
}
