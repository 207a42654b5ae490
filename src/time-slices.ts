/** Short enough that a slow device, which overshoots it, still answers input at once. */
const SLICE_MS = 12;
const ITEMS_PER_STEP = 4096;

/** Lets the page handle input and draw. Unlike a timer, a message is not throttled in a hidden tab. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

/** Takes steps for one slice of time. Returns whether they are finished. */
export function runSlice(steps: Iterator<void>): boolean {
  const endMs = performance.now() + SLICE_MS;
  while (!steps.next().done) if (performance.now() > endMs) return false;
  return true;
}

let sliceEndMs = 0;

/** For work that awaits between its steps: lets other tasks run, if this one has had its slice of time. */
export async function yieldIfDue(): Promise<void> {
  if (performance.now() < sliceEndMs) return;
  await nextTask();
  sliceEndMs = performance.now() + SLICE_MS;
}

/** Calls `work` for consecutive ranges that cover 0 up to `count`, and lets other tasks run in between. */
export async function inSlices(count: number, work: (start: number, end: number) => void): Promise<void> {
  for (let start = 0; start < count; start += ITEMS_PER_STEP) {
    await yieldIfDue();
    work(start, Math.min(start + ITEMS_PER_STEP, count));
  }
}
