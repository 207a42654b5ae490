// Meshlet rendering without mesh shaders: compute culls each triangle of the chosen meshlets ("clusters") and
// compacts the rest into an index buffer, and the vertex shader pulls its data from tables.
// Pass: "cull triangles". It yields an indirect draw for each bin, and one for the clusters that did not fit.
// Source: Haar and Aaltonen, "GPU-Driven Rendering Pipelines", 2015.
import type { Frame } from '../../frame/frame.ts';
import { type Binding, LINEAR_SAMPLER, type Program } from '../../gpu/bindings.ts';
import { addComputePass, type Dispatch } from '../../gpu/compute-pass.ts';
import { tableShape } from '../../gpu/data-table.ts';
import type { RenderGraph } from '../../gpu/graph.ts';
import type { BufferHandle } from '../../gpu/handles.ts';
import { writeValue } from '../../gpu/layout.ts';
import { createQueue } from '../../gpu/queue.ts';
import { splitByVertexBudget } from '../../gpu/vertex-budget.ts';
import emitShader from '../../shaders/visibility/clusters/emit-triangles.wgsl';
import vertexLitShader from '../../shaders/visibility/clusters/vertex-lit.wgsl';
import type { Drawable } from '../../surfaces/drawable.ts';
import type { Surfaces } from '../../surfaces/surface-source.ts';
import { type Capacity, INDEXED_DRAWS, TRIANGLE_BYTES } from './draw-capacity.ts';

const { BIN_OPAQUE, BIN_LAYERED, BIN_FADING, BIN_COUNT, SHADING_VERTEX_LIT, SHADING_PIXEL_LIT } =
  emitShader.constants;
const { POSTPONED_ITEMS, RECORD_VERTICES, SPILLED_VERTICES, SPILLED_TEXELS } = emitShader.constants;
const { spillVertexCount, spillInstanceCount } = emitShader.structs.Draws.members;
const BACK_FACES_CULLED: GPUPrimitiveState = { cullMode: 'back' };

/** One way to cull triangles. */
export interface TriangleKernels {
  readonly shader: Program['shader'];
  readonly emit: string;
  readonly emitPostponed: string;
  readonly threadsPerCluster: number;
}

export const THREAD_KERNELS: TriangleKernels = {
  shader: emitShader,
  emit: 'emitTriangles',
  emitPostponed: 'emitPostponed',
  threadsPerCluster: 1,
};

/** The output of cluster selection. */
export interface ChosenClusters {
  readonly chosen: BufferHandle;
  readonly draws: BufferHandle;
  readonly capacity: Capacity;
  readonly bindings: Readonly<Record<string, Binding>>;
  /** `chosen` must have their `threadsPerCluster`. */
  readonly kernels: TriangleKernels;
  /** `pixel-lit.wgsl`. Without it, every cluster is lit at its vertices and shows no texture. */
  readonly pixelLit: Program['shader'] | undefined;
  readonly isWireframe: boolean;
  readonly hasProxies: boolean;
  /** Under x-ray every layer samples its texture, and finer filtering would not show through the others. */
  readonly isSeenThrough: boolean;
  /** Whether `bindings` has a phase of occlusion culling. */
  readonly testsOcclusion: boolean;
  /** What the early phase postponed. */
  readonly retested: BufferHandle | undefined;
}

export interface Emitted {
  readonly surfaces: Surfaces;
  /** The queue of triangles that an early phase leaves to the late one. */
  readonly postponed: BufferHandle;
}

const offsetOfDraw = (draw: number): number => INDEXED_DRAWS.offset + draw * INDEXED_DRAWS.stride;

/** The `Draws` of `selection.wgsl`, with nothing drawn yet. */
export function createDraws(graph: RenderGraph, { ranges }: Capacity): BufferHandle {
  const bytes = new DataView(new ArrayBuffer(offsetOfDraw(Math.max(ranges.length, 1))));
  const indexed = ranges.map(({ firstTriangle, triangles, firstRecord, records }) => ({
    indexCount: 0,
    instanceCount: 1,
    firstIndex: 3 * firstTriangle,
    baseVertex: 0,
    firstInstance: 0,
    triangleCapacity: triangles,
    firstRecord,
    recordCapacity: records,
    wantedRecords: 0,
    wantedTriangles: 0,
    unplacedTriangles: 0,
  }));
  writeValue(bytes, INDEXED_DRAWS.offset, INDEXED_DRAWS, indexed, 'draws');
  writeValue(bytes, spillInstanceCount.offset, spillInstanceCount, 1, 'draws');
  return graph.createFilledBuffer('draws', bytes);
}

/** Culls the triangles of the chosen clusters, and returns the draws of those that are left. */
export function emitTriangles(
  frame: Frame,
  {
    chosen,
    draws,
    capacity,
    bindings,
    kernels,
    pixelLit,
    isWireframe,
    hasProxies,
    isSeenThrough,
    testsOcclusion,
    retested,
  }: ChosenClusters,
): Emitted {
  const { graph } = frame;
  const { ranges, postponedClusters, spilledClusters } = capacity;
  const totalOf = (what: 'triangles' | 'records'): number =>
    ranges.reduce((sum, range) => sum + range[what], 0);
  const indices = graph.createBuffer('indices', TRIANGLE_BYTES * totalOf('triangles'));
  const records = graph.createTexture('draw records', tableShape(totalOf('records')));
  // A texture, since Safari can hang on repeated indirect draws that read a vertex buffer.
  const spill = graph.createTexture('spilled clusters', {
    ...tableShape(SPILLED_TEXELS * spilledClusters),
    format: 'r32uint',
  });
  const postpones = testsOcclusion && !retested;
  const postponed = createQueue(
    graph,
    'postponed triangles',
    postpones ? POSTPONED_ITEMS * postponedClusters : 0,
    kernels.threadsPerCluster,
  );
  const drawsByBin = Array.from({ length: BIN_COUNT }, (_, bin) =>
    ranges.flatMap((range, draw) => (range.bin === bin ? [draw] : [])),
  );
  const bins = drawsByBin.map((own) => [own[0] ?? 0, own.length, 0, 0]);
  const outputs = { outbox: postponed, indices, records, spill };
  const kernel = (entry: string, inbox: BufferHandle): Dispatch => ({
    shader: kernels.shader,
    entry,
    constants: { WIREFRAME: isWireframe, PROXIES: hasProxies, TEST_OCCLUSION: testsOcclusion },
    bindings: { ...bindings, ...outputs, inbox, capacity: { bins, postponedClusters, spilledClusters } },
    indirect: { buffer: inbox },
  });
  addComputePass(
    graph,
    'cull triangles',
    kernel(kernels.emit, chosen),
    ...(retested ? [kernel(kernels.emitPostponed, retested)] : []),
  );

  const filtering = isSeenThrough && { atlasSampler: LINEAR_SAMPLER };
  const tables = { ...bindings, ...filtering, drawRecords: records, spilledClusters: spill };
  const drawables = drawsByBin.map((own, bin): Drawable[] => {
    const { shader, constants: features } = shadingOf(bin, frame, pixelLit, isSeenThrough);
    const constants = { ...features, PROXIES: hasProxies };
    const indexed = own.map((draw) => ({
      vertex: { shader, entry: 'indexedVertex', constants, bindings: tables },
      primitive: BACK_FACES_CULLED,
      indices: { buffer: indices },
      count: { buffer: draws, offset: offsetOfDraw(draw) },
      maxVertices: RECORD_VERTICES * ranges[draw].records,
    }));
    if (own.length === 0 || spilledClusters === 0) return indexed;
    const spilled = splitByVertexBudget(graph, {
      vertex: {
        shader,
        entry: 'spilledVertex',
        constants: { ...constants, SPILLED_BIN: bin },
        bindings: tables,
      },
      primitive: BACK_FACES_CULLED,
      count: { buffer: draws, offset: spillVertexCount.offset },
      maxVertices: SPILLED_VERTICES * spilledClusters,
    });
    return [...indexed, ...spilled];
  });
  const surfaces = {
    opaque: drawables.slice(BIN_OPAQUE, BIN_LAYERED).flat(),
    layered: drawables.slice(BIN_LAYERED, BIN_FADING).flat(),
    fading: drawables[BIN_FADING],
  };
  return { surfaces, postponed };
}

function shadingOf(
  bin: number,
  { scene, lightModel }: Frame,
  pixelLit: ChosenClusters['pixelLit'],
  isSeenThrough: boolean,
): Pick<Program, 'shader' | 'constants'> {
  const shading = bin === BIN_FADING ? undefined : bin % BIN_LAYERED;
  if (shading === SHADING_VERTEX_LIT || !pixelLit) return { shader: vertexLitShader };
  if (shading === SHADING_PIXEL_LIT) return { shader: pixelLit };
  const features = scene.meshes.materials.features[bin < BIN_LAYERED ? 'opaque' : 'all'];
  const unread = lightModel ? {} : { NORMAL_TEXTURED: false, OCCLUSION_TEXTURED: false };
  return { shader: pixelLit, constants: { ...features, ...unread, FILTERS_FULLY: !isSeenThrough } };
}
