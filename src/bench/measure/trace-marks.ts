import type { FrameStats } from '../../renderer/stats.ts';

/**
 * Shows a frame in the Performance panel of the devtools, on tracks of its own. The GPU's clock is not the page's,
 * so its passes have their true lengths and order, but are laid end to end from the moment of submitting.
 */
export function markFrame(
  label: string,
  startMs: number,
  { cpuMs, frameMs, passes, triangles }: FrameStats,
): void {
  mark('Frames', label, startMs, frameMs, [['Triangles drawn', String(triangles.drawn)]]);
  mark('CPU', 'record and submit', startMs, cpuMs);
  let atMs = startMs + cpuMs;
  for (const { name, gpuMs } of passes) {
    mark('GPU passes', name, atMs, gpuMs ?? 0);
    atMs += gpuMs ?? 0;
  }
  // A recording has taken them by now, and the page has no use for them.
  performance.clearMeasures();
}

function mark(track: string, name: string, start: number, duration: number, properties?: string[][]): void {
  const devtools = { dataType: 'track-entry', trackGroup: 'Pellucid', track, properties };
  performance.measure(name, { start, duration, detail: { devtools } });
}
