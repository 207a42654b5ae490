/**
 * For each axis, the keys that push it down, and those that push it up. A key is named by its place, as in
 * `KeyW`, or by what it types, as in `+`.
 */
export type KeyAxes<Axis extends string> = Readonly<Record<Axis, Sides>>;
type Sides = readonly [down: readonly string[], up: readonly string[]];

/** For how many seconds each axis was pushed since the last call: negative if it was pushed down. */
export type KeyHandler<Axis extends string> = (seconds: Record<Axis, number>, withShift: boolean) => void;

/** What a press is worth at once, so that the shortest tap moves something. */
const TAP_SECONDS = 1 / 30;
const MAX_STEP_SECONDS = 0.25;

/**
 * Reports held keys on the display's beat, until `signal` is aborted. It keeps its own time, so that the speed
 * of a move does not depend on how fast frames are drawn.
 */
export function watchKeys<Axis extends string>(
  element: HTMLElement,
  axes: KeyAxes<Axis>,
  onHold: KeyHandler<Axis>,
  signal: AbortSignal,
): void {
  const entries = Object.entries<Sides>(axes);
  const names = new Set(entries.flatMap(([, sides]) => sides.flat()));
  /** Names by code: with Shift, a key may type one thing as it goes down and another as it comes up. */
  const held = new Map<string, string>();
  let withShift = false;
  let request = 0;

  const isHeld = (side: readonly string[]): number =>
    Number([...held.values()].some((name) => side.includes(name)));
  const step = (seconds: number): void => {
    const pushes = entries.map(([axis, [down, up]]) => [axis, seconds * (isHeld(up) - isHeld(down))]);
    const startMs = performance.now();
    cancelAnimationFrame(request);
    request = requestAnimationFrame(() => {
      if (held.size > 0) step(Math.min((performance.now() - startMs) / 1000, MAX_STEP_SECONDS));
    });
    onHold(Object.fromEntries(pushes), withShift);
  };

  const onDown = (event: KeyboardEvent): void => {
    withShift = event.shiftKey;
    const name = [event.code, event.key].find((each) => names.has(each));
    // macOS reports no key as released while Meta is down.
    if (event.ctrlKey || event.metaKey || event.altKey) held.clear();
    else if (name) {
      event.preventDefault();
      if (held.has(event.code)) return;
      held.set(event.code, name);
      step(TAP_SECONDS);
    }
  };
  const onUp = (event: KeyboardEvent): void => {
    withShift = event.shiftKey;
    held.delete(event.code);
  };

  element.addEventListener('keydown', onDown, { signal });
  element.addEventListener('keyup', onUp, { signal });
  element.addEventListener('blur', () => held.clear(), { signal });
  signal.addEventListener('abort', () => held.clear());
}
