import { el } from '../../shared/dom.ts';
import type { Input } from '../game/game.ts';

const ACTION_BY_CODE: Partial<Record<string, Action>> = {
  ArrowLeft: 'left',
  KeyA: 'left',
  ArrowRight: 'right',
  KeyD: 'right',
  ArrowUp: 'up',
  KeyW: 'up',
  ArrowDown: 'down',
  KeyS: 'down',
  Space: 'fire',
  KeyE: 'notice',
  Enter: 'notice',
  NumpadEnter: 'notice',
  Escape: 'pause',
};

export type Action = 'left' | 'right' | 'up' | 'down' | 'fire' | 'notice' | 'pause';

export const actionOf = ({ code, ctrlKey, metaKey, altKey }: KeyboardEvent): Action | undefined =>
  ctrlKey || metaKey || altKey ? undefined : ACTION_BY_CODE[code];

export function keyLegend(): HTMLElement {
  const entry = (keys: string[], meaning: string): HTMLElement =>
    el('span', {}, ...keys.map((key) => el('kbd', {}, key)), ` ${meaning}`);
  return el(
    'div',
    { className: 'key-legend' },
    entry(['←↑↓→', 'WASD'], 'drive and aim'),
    entry(['Space'], 'fire'),
    entry(['E', 'Enter'], 'the statue changed'),
    entry(['Esc'], 'pause'),
  );
}

/** What is held down. A tap counts for one step, however short it was. */
export class HeldKeys {
  private readonly held = new Set<Action>();
  private readonly tapped = new Set<Action>();

  press(action: Action): void {
    this.held.add(action);
    this.tapped.add(action);
  }

  release(action: Action): void {
    this.held.delete(action);
  }

  releaseAll(): void {
    this.held.clear();
    this.tapped.clear();
  }

  take(): Input {
    const amount = (action: Action): number => Number(this.held.has(action) || this.tapped.has(action));
    const input: Input = {
      push: [amount('right') - amount('left'), amount('up') - amount('down')],
      isFiring: amount('fire') > 0,
    };
    this.tapped.clear();
    return input;
  }
}
