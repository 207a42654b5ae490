import { messageOf, PellucidError } from '../../errors.ts';
import { iconButton } from './buttons.ts';
import { type Child, el } from './dom.ts';
import { icon } from './icons.ts';

type Tone = 'error' | 'warning' | 'info';

const INFO_MS = 3500;
const MAX_NOTICES = 4;

export const isCancellation = (thrown: unknown): boolean =>
  thrown instanceof PellucidError && thrown.code === 'cancelled';

/** A box of messages in the page. It takes no room while it has none. */
export class Notices {
  readonly element = el('div', { className: 'notices', ariaLive: 'polite' });

  /** Shows anything that was thrown. A cancellation is no error, and shows nothing. */
  error(thrown: unknown, ...actions: Child[]): void {
    if (!isCancellation(thrown)) this.add('error', messageOf(thrown), actions);
  }

  /** Stays until it is dismissed. Returns the function that takes it away. */
  warn(text: string, ...details: Child[]): () => void {
    return this.add('warning', text, details);
  }

  /** Goes away by itself. */
  inform(text: string): void {
    setTimeout(this.add('info', text, []), INFO_MS);
  }

  clear(): void {
    this.element.replaceChildren();
  }

  private add(tone: Tone, text: string, details: Child[]): () => void {
    const dismiss = (): void => notice.remove();
    const notice = el(
      'div',
      { className: `notice ${tone}`, role: tone === 'error' ? 'alert' : 'status' },
      icon(tone === 'info' ? 'check' : 'warning'),
      el('div', {}, el('p', {}, text), ...details),
      tone !== 'info' && iconButton('close', 'Dismiss', dismiss),
    );
    for (const shown of [...this.element.children])
      if (shown.querySelector('p')?.textContent === text) shown.remove();
    if (this.element.children.length === MAX_NOTICES) this.element.firstChild?.remove();
    this.element.append(notice);
    return dismiss;
  }
}
