import { NEAREST_SAMPLER, type Program } from '../../gpu/bindings.ts';
import { addComputePass, type Dispatch } from '../../gpu/compute-pass.ts';
import type { BufferHandle, TextureHandle } from '../../gpu/handles.ts';
import { createQueue } from '../../gpu/queue.ts';
import coarsenShader from '../../shaders/dof/bokeh/coarsen.wgsl';
import gatherShader from '../../shaders/dof/bokeh/gather.wgsl';
import mergeShader from '../../shaders/dof/bokeh/merge.wgsl';
import splitShader from '../../shaders/dof/bokeh/split.wgsl';
import tileShader from '../../shaders/dof/bokeh/tiles.wgsl';
import { copyPixels } from '../image/pixels.ts';
import { describeCircles, describeDepths, maxRadiusPxOf, type Shot } from './shot.ts';

const { TILE_PX, COLUMN_CELLS, PLANES, NEAR, FAR, RIM } = tileShader.constants;
const { GATHERS_NEAR, GATHERS_FAR, MERGES_BLUR, MERGES_ALL } = tileShader.constants;
const { Contents, Fields } = tileShader.structs;
const { GATHER_THREADS } = gatherShader.constants;
const { MERGE_THREADS } = mergeShader.constants;
const CELL_BYTES = 8;
/** The octaves before this one use the cells of half size. */
const FIRST_COARSE_OCTAVE = 2;

type Bindings = Program['bindings'];
type Level = { readonly size: readonly number[]; readonly firstCell: number; readonly cellPx: number };

/** The `CellGrid` of `dof/bokeh/cells.wgsl`. */
type CellGrid = {
  readonly levels: readonly Level[];
  readonly tiles: readonly number[];
  readonly cellsPerPlane: number;
};

/** The tiles that each kernel visits. */
type WorkLists = Readonly<Record<'near' | 'far' | 'blurred' | 'mixed', BufferHandle>>;

const areaOf = ([width, height]: readonly number[]): number => width * height;

/** Blurs the picture in place. Its cost follows the area that is out of focus, and not the size of the circles. */
export function bokeh(shot: Shot): TextureHandle {
  const { graph } = shot.frame;
  const cellGrid = layOutCells(shot);
  const halfCells = areaOf(cellGrid.levels[0].size);
  const { pixels, grid } = copyPixels(graph, shot.image);
  const shared = {
    ...describeCircles(shot).bindings,
    cellGrid,
    grid,
    pixelPairs: pixels,
    image: shot.image,
    cells: graph.createBuffer('bokeh cells', CELL_BYTES * PLANES * cellGrid.cellsPerPlane),
    sharpnesses: graph.createBuffer('bokeh sharpness', CELL_BYTES * halfCells),
    reaching: graph.createBuffer('bokeh reach', Contents.size * areaOf(cellGrid.tiles)),
    fields: graph.createZeroedBuffer('bokeh fields', Fields.size * halfCells),
  };
  const overList = (inbox: BufferHandle, program: Omit<Program, 'bindings'>): Dispatch => ({
    ...program,
    bindings: { ...shared, inbox },
    indirect: { buffer: inbox },
  });

  const columns = split(shot, cellGrid, shared);
  const lists = listTiles(shot, cellGrid, { ...shared, columns });
  addComputePass(
    graph,
    'bokeh gather',
    ...coarsenings(cellGrid, shared),
    overList(lists.far, { shader: gatherShader, entry: 'gatherFar' }),
    overList(lists.near, { shader: gatherShader, entry: 'gatherNear' }),
  );
  addComputePass(
    graph,
    'bokeh merge',
    overList(lists.blurred, { shader: mergeShader, entry: 'merge', constants: { WITH_FOCUS: false } }),
    overList(lists.mixed, { shader: mergeShader, entry: 'merge', constants: { WITH_FOCUS: true } }),
  );
  return shot.image;
}

/** A disc's size is its radius plus one, and rounding may add a little to that. */
const largestSizePxOf = (shot: Shot): number => 1.02 * (Math.max(maxRadiusPxOf(shot), 1) + 1);

/** A level for each octave that the widest circle calls for. */
function layOutCells(shot: Shot): CellGrid {
  const sizePx = [shot.frame.view.width, shot.frame.view.height];
  const levelOf = (cellPx: number, firstCell: number): Level => ({
    size: sizePx.map((side) => Math.ceil(side / cellPx)),
    firstCell,
    cellPx,
  });
  const levels: Level[] = Array(FIRST_COARSE_OCTAVE).fill(levelOf(2, 0));
  let cellsPerPlane = areaOf(levels[0].size);
  for (let octave = FIRST_COARSE_OCTAVE; 2 ** (octave + 1) <= largestSizePxOf(shot); octave++) {
    levels.push(levelOf(2 ** octave, cellsPerPlane));
    cellsPerPlane += areaOf(levels[octave].size);
  }
  // The last kernel's tiles lie one pixel up and to the left, so there may be one more of them.
  return { levels, cellsPerPlane, tiles: sizePx.map((side) => Math.ceil((side + 1) / TILE_PX)) };
}

/** Fills the cells of half size. Returns what each column of them holds. */
function split(shot: Shot, { levels: [half] }: CellGrid, shared: Bindings): BufferHandle {
  const { frame, depths } = shot;
  const { graph } = frame;
  const threads = [half.size[0], Math.ceil(half.size[1] / COLUMN_CELLS)];
  const columns = graph.createBuffer('bokeh columns', Contents.size * areaOf(threads));
  const { constants } = describeCircles(shot);
  const bindings = {
    ...shared,
    ...describeDepths(frame, depths).bindings,
    nearest: NEAREST_SAMPLER,
    columns,
  };
  addComputePass(graph, 'bokeh split', {
    shader: splitShader,
    entry: 'splitPicture',
    constants,
    bindings,
    threads,
  });
  if (!depths.layers) return columns;

  const layerDispatch = graph.createBuffer('bokeh layer dispatch', 12);
  addComputePass(
    graph,
    'bokeh split layers',
    {
      shader: splitShader,
      entry: 'sizeLayerDispatch',
      bindings: { ...bindings, layerDispatch },
      threads: [1],
    },
    {
      shader: splitShader,
      entry: 'splitLayers',
      constants: { ...constants, LAYERED: true },
      bindings,
      indirect: { buffer: layerDispatch },
    },
  );
  return columns;
}

function listTiles(shot: Shot, { tiles }: CellGrid, shared: Bindings): WorkLists {
  const { graph } = shot.frame;
  const held = graph.createBuffer('bokeh tiles', Contents.size * areaOf(tiles));
  const search = { tiles: Math.ceil((RIM * largestSizePxOf(shot)) / TILE_PX) };
  const overTiles = (entry: string, bindings: Bindings): Dispatch => ({
    shader: tileShader,
    entry,
    bindings: { ...shared, ...bindings },
    threads: tiles,
  });
  const dispatches = [overTiles('surveyTiles', { held }), overTiles('spreadTiles', { held, search })];
  const list = (work: number, threadsPerTile: number): BufferHandle => {
    const outbox = createQueue(graph, 'bokeh work', areaOf(tiles));
    dispatches.push(overTiles('listTiles', { outbox, listing: { work, threadsPerTile } }));
    return outbox;
  };
  const lists = {
    near: list(GATHERS_NEAR, GATHER_THREADS),
    far: list(GATHERS_FAR, GATHER_THREADS),
    blurred: list(MERGES_BLUR, MERGE_THREADS),
    mixed: list(MERGES_ALL, MERGE_THREADS),
  };
  addComputePass(graph, 'bokeh tiles', ...dispatches);
  return lists;
}

function coarsenings({ levels }: CellGrid, shared: Bindings): Dispatch[] {
  return levels.slice(FIRST_COARSE_OCTAVE).flatMap(({ size }, index) =>
    [NEAR, FAR].map((PLANE) => ({
      shader: coarsenShader,
      entry: 'coarsen',
      constants: { PLANE },
      bindings: { ...shared, coarsening: { octave: FIRST_COARSE_OCTAVE + index } },
      threads: size,
    })),
  );
}
