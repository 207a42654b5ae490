import { PellucidViewerElement } from './viewer-element.ts';

export { PellucidViewerElement };

declare global {
  interface HTMLElementTagNameMap {
    'pellucid-viewer': PellucidViewerElement;
  }
}

// A server that renders pages has no registry, and a page may load two copies of the library.
if (globalThis.customElements && !customElements.get('pellucid-viewer'))
  customElements.define('pellucid-viewer', PellucidViewerElement);
