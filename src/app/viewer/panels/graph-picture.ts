import type { GraphReport, PassReport } from '../../../gpu/execute.ts';
import { el, svg } from '../../shared/dom.ts';
import { formatBytes, formatMs } from '../../shared/format.ts';
import { showDialog } from '../widgets/dialog.ts';
import { hint } from '../widgets/layout.ts';
import { type Allocation, allocationsOf, type Lifetime, totalBytes } from './graph-layout.ts';

/** The picture's measures, in pixels. */
const COLUMN = 19;
const ROW = 19;
const LABELS_WIDTH = 290;
const NAMES_HEIGHT = 120;
const TIMES_HEIGHT = 36;
const TOP = NAMES_HEIGHT + TIMES_HEIGHT + 8;
const MAX_LABEL_LENGTH = 32;

const columnX = (pass: number): number => LABELS_WIDTH + (pass + 0.5) * COLUMN;

/** The graph of one frame: a column for each pass, and a row for each piece of memory. */
export function showGraph(report: GraphReport): void {
  const { passes, resources, dropped } = report;
  const allocations = allocationsOf(report);
  const width = columnX(passes.length) + NAMES_HEIGHT * 0.6;
  const height = TOP + allocations.length * ROW;
  const longestMs = Math.max(...passes.map(({ gpuMs }) => gpuMs ?? 0));
  const picture = svg(
    'svg',
    {
      class: 'graph',
      width,
      height,
      role: 'img',
      'aria-label': 'Passes, and the memory that each reads and writes',
    },
    longestMs > 0 &&
      svg(
        'text',
        { class: 'size', x: LABELS_WIDTH - 8, y: TOP - 10 },
        `GPU time, up to ${formatMs(longestMs)}`,
      ),
    ...passes.map((pass, index) => passColumn(pass, index, longestMs, height)),
    ...allocations.map(allocationRow),
  );

  const transient = totalBytes(allocations.filter((each) => each.transient));
  const unshared = totalBytes(resources.filter((each) => each.transient));
  const summary =
    `${passes.length} passes use ${formatBytes(totalBytes(allocations) - transient)} of lasting memory (amber) and ` +
    `${formatBytes(transient)} of transient memory (teal), which would be ${formatBytes(unshared)} without reuse.`;
  showDialog(
    'Render graph',
    el('p', {}, summary),
    hint(
      'A full dot writes, and a ring reads. Bars in one row take turns in the same memory. Point at one for its name.',
    ),
    el('div', { className: 'scrolls', tabIndex: 0 }, picture),
    dropped.length > 0 && hint(`Dropped, since nothing reads them: ${[...new Set(dropped)].join(', ')}.`),
  ).classList.add('widest');
}

function passColumn(
  { name, gpuMs }: PassReport,
  index: number,
  longestMs: number,
  bottom: number,
): SVGElement {
  const x = columnX(index);
  const barHeight = (TIMES_HEIGHT * (gpuMs ?? 0)) / (longestMs || 1);
  return svg(
    'g',
    { class: 'pass' },
    svg('title', {}, gpuMs === null ? name : `${name}: ${formatMs(gpuMs)}`),
    svg('rect', {
      class: 'lane',
      x: x - COLUMN / 2 + 1,
      y: NAMES_HEIGHT,
      width: COLUMN - 2,
      height: bottom - NAMES_HEIGHT,
    }),
    svg('rect', {
      class: 'time',
      x: x - 6,
      y: NAMES_HEIGHT + TIMES_HEIGHT - barHeight,
      width: 12,
      height: barHeight,
    }),
    svg('text', { transform: `translate(${x + 2} ${NAMES_HEIGHT - 5}) rotate(-55)` }, name),
  );
}

function allocationRow({ bytes, transient, lifetimes }: Allocation, index: number): SVGElement {
  const names = [...new Set(lifetimes.map(({ label }) => label))].join(', ');
  const label = names.length > MAX_LABEL_LENGTH ? `${names.slice(0, MAX_LABEL_LENGTH - 1)}…` : names;
  return svg(
    'g',
    { class: transient ? 'transient' : 'lasting', transform: `translate(0 ${TOP + (index + 0.5) * ROW})` },
    svg('title', {}, names),
    svg('text', { y: 4 }, label),
    svg('text', { class: 'size', x: LABELS_WIDTH - 8, y: 4 }, formatBytes(bytes)),
    ...lifetimes.map(lifetimeBar),
  );
}

function lifetimeBar({ label, bytes, uses }: Lifetime): SVGElement {
  const [from, to] = [uses[0], uses[uses.length - 1]].map(({ pass }) => columnX(pass));
  return svg(
    'g',
    {},
    svg('title', {}, `${label}: ${formatBytes(bytes)}`),
    svg('rect', { class: 'life', x: from - 8, y: -7, width: to - from + 16, height: 14, rx: 7 }),
    ...uses.map(({ pass, writes }) =>
      svg('circle', { class: writes ? 'writes' : 'reads', cx: columnX(pass), r: 3.5 }),
    ),
  );
}
