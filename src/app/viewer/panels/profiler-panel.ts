import type { AdapterInfo } from '../../../gpu/device.ts';
import type { FrameStats } from '../../../renderer/stats.ts';
import { button } from '../../shared/buttons.ts';
import { el, setChildren, svg } from '../../shared/dom.ts';
import { formatBytes, formatCompact, formatCount, formatMs } from '../../shared/format.ts';
import type { Viewer } from '../viewer.ts';
import { checkbox, hint, labelled, row, section } from '../widgets/layout.ts';
import { showGraph } from './graph-picture.ts';

const HISTORY_FRAMES = 80;
/** Numbers that change faster cannot be read, and laying them out would be measured too. */
const REDRAW_MS = 250;

/** What the last frame cost, pass by pass. It does no work while it is out of sight. */
export function profilerPanel(viewer: Viewer): HTMLElement {
  const { renderer } = viewer;
  const [frame, passes, counters] = [el('div', { className: 'frame-time' }), el('div'), el('div')];
  let isContinuous = false;
  const setContinuous = (isOn: boolean): void => {
    isContinuous = isOn;
    renderer.invalidate();
  };
  const element = el(
    'div',
    { className: 'panel scrolls' },
    section(
      'Frame',
      frame,
      labelled(
        'Draw without pause',
        checkbox(viewer, () => isContinuous, setContinuous),
      ),
      row(button('Show the render graph', () => renderer.graphReport && showGraph(renderer.graphReport))),
    ),
    section('Passes', passes),
    section('Counters', counters),
    section('Adapter', hint(describeAdapter(renderer.adapter))),
  );

  const history = renderer.stats ? [renderer.stats.frameMs] : [];
  let isRedrawDue = false;
  const redraw = (): void => {
    isRedrawDue = false;
    const { stats } = renderer;
    if (!stats || element.offsetParent === null) return;
    setChildren(frame, ...frameTime(stats, history));
    setChildren(passes, passTable(stats));
    setChildren(counters, counterTable(stats));
  };
  new IntersectionObserver(redraw).observe(element);
  renderer.on('frame', ({ frameMs }) => {
    if (history.push(frameMs) > HISTORY_FRAMES) history.shift();
    if (isContinuous) renderer.invalidate();
    if (!isRedrawDue) setTimeout(redraw, REDRAW_MS);
    isRedrawDue = true;
  });
  return element;
}

function frameTime({ frameMs, cpuMs, width, height }: FrameStats, history: readonly number[]): Element[] {
  const longest = Math.max(...history);
  const bars = history.map(
    (ms, index) => `M${HISTORY_FRAMES - history.length + index + 0.5} 1v${-ms / longest}`,
  );
  const label = `The last ${history.length} frames. The longest took ${formatMs(longest)}.`;
  return [
    el('strong', {}, formatMs(frameMs)),
    hint(`CPU ${formatMs(cpuMs)} · ${width} × ${height}`),
    svg(
      'svg',
      { viewBox: `0 0 ${HISTORY_FRAMES} 1`, preserveAspectRatio: 'none', role: 'img' },
      svg('title', {}, label),
      svg('path', { d: bars.join('') }),
    ),
  ];
}

function passTable({ passes }: FrameStats): HTMLElement {
  const longest = Math.max(...passes.map(({ gpuMs, cpuMs }) => gpuMs ?? cpuMs));
  const cell = (ms: number | null): HTMLElement => el('td', { className: 'number' }, ms?.toFixed(2) ?? '–');
  const rows = passes.map(({ name, gpuMs, cpuMs }) => {
    const line = el('tr', { className: 'pass' }, el('td', {}, name), cell(gpuMs), cell(cpuMs));
    line.style.setProperty('--share', `${(100 * (gpuMs ?? cpuMs)) / (longest || 1)}%`);
    return line;
  });
  const heads = ['GPU ms', 'CPU ms'].map((title) => el('th', { className: 'number' }, title));
  return el(
    'table',
    {},
    el('thead', {}, el('tr', {}, el('th', {}, 'Pass'), ...heads)),
    el('tbody', {}, ...rows),
  );
}

function counterTable({
  objects,
  clusters,
  triangles,
  vertices,
  layers,
  lod,
  memory,
}: FrameStats): HTMLElement {
  const share = (part: number, whole: number): string => `${formatCompact(part)} of ${formatCompact(whole)}`;
  const counters = {
    'Objects drawn': share(objects.drawn, objects.scene),
    'Clusters drawn': formatCount(clusters.drawn),
    'Triangles drawn': share(triangles.drawn, triangles.scene),
    'Triangles rasterised': formatCompact(triangles.rasterized),
    'Vertices drawn': share(vertices.drawn, vertices.scene),
    'Layer fragments': share(layers.fragments, layers.capacity),
    'Layer overflow': formatCount(layers.overflow),
    Strips: formatCount(layers.strips),
    'Error scale': `${lod.errorScale.toFixed(2)}×`,
    'GPU memory': formatBytes(memory.bytes),
    'GPU resources': formatCount(memory.resources),
  };
  const rows = Object.entries(counters).map(([name, value]) =>
    el('tr', {}, el('th', { scope: 'row' }, name), el('td', { className: 'number' }, value)),
  );
  return el('table', {}, el('tbody', {}, ...rows));
}

function describeAdapter({
  vendor,
  architecture,
  description,
  software,
  compatibility,
}: AdapterInfo): string {
  const name = description || `${vendor} ${architecture}`.trim() || 'Not named by the browser';
  const caveat = software ? ' It is a software adapter, so these times say little about a GPU.' : '';
  return `${name}${compatibility ? ', in compatibility mode' : ''}.${caveat}`;
}
