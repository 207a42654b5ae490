import type { Binding } from '../../gpu/bindings.ts';
import { addComputePass } from '../../gpu/compute-pass.ts';
import { tableShape } from '../../gpu/data-table.ts';
import type { RenderGraph } from '../../gpu/graph.ts';
import type { BufferHandle } from '../../gpu/handles.ts';
import { type ArrayLayout, writeValue } from '../../gpu/layout.ts';
import { QUEUE_ITEM_BYTES } from '../../gpu/queue.ts';
import { MAX_CLUSTER_TRIANGLES } from '../../scene/clustered-mesh.ts';
import emitShader from '../../shaders/geometry/emit-triangles.wgsl';
import meshShader from '../../shaders/geometry/mesh.wgsl';
import type { Frame } from '../frame.ts';
import { type Room, TRIANGLE_BYTES } from '../visibility/draw-capacity.ts';
import type { Drawable, Surfaces } from './drawable.ts';

const { BIN_OPAQUE, BIN_LAYERED, BIN_FADING } = emitShader.constants;
const { Draws } = emitShader.structs;
const BINS = Draws.members.bins as ArrayLayout & { offset: number };
const SPILL_ARGUMENTS = Draws.members.spillVertexCount.offset;
const BACK_FACES_CULLED: GPUPrimitiveState = { cullMode: 'back' };
const SPILL_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: QUEUE_ITEM_BYTES,
  stepMode: 'instance',
  attributes: [{ shaderLocation: 0, offset: 0, format: 'uint32x2' }],
};

/** The output of cluster selection. */
export interface ChosenClusters {
  readonly chosen: BufferHandle;
  readonly draws: BufferHandle;
  readonly room: Room;
  readonly bindings: Readonly<Record<string, Binding>>;
  readonly isWireframe: boolean;
}

const firstTriangleOf = ({ triangles }: Room, bin: number): number =>
  triangles.slice(0, bin).reduce((a, b) => a + b, 0);

/** The `Draws` of `selection.wgsl`, with nothing drawn yet. */
export function createDraws(graph: RenderGraph, room: Room): BufferHandle {
  const bytes = new DataView(new ArrayBuffer(Draws.size));
  const bins = room.triangles.map((_, bin) => ({
    indexCount: 0,
    instanceCount: 1,
    firstIndex: 3 * firstTriangleOf(room, bin),
    baseVertex: 0,
    firstInstance: 0,
  }));
  writeValue(bytes, BINS.offset, BINS, bins, 'bins');
  bytes.setUint32(SPILL_ARGUMENTS, 3 * MAX_CLUSTER_TRIANGLES, true);
  return graph.createFilledBuffer('draws', bytes);
}

/** Culls the triangles of the chosen clusters, and returns the draws of those that are left. */
export function emitTriangles(
  { graph, scene }: Frame,
  { chosen, draws, room, bindings, isWireframe }: ChosenClusters,
): Surfaces {
  const indices = graph.createBuffer(
    'indices',
    TRIANGLE_BYTES * firstTriangleOf(room, room.triangles.length),
  );
  const records = graph.createTexture('draw records', tableShape(room.records));
  const spill = graph.createBuffer(
    'spilled clusters',
    QUEUE_ITEM_BYTES * (room.maySpill ? room.clusters : 1),
  );
  const capacity = {
    bins: room.triangles.map((count, bin) => [firstTriangleOf(room, bin), count, 0, 0]),
    records: room.records,
  };
  addComputePass(graph, 'cull triangles', {
    shader: emitShader,
    entry: 'emitTriangles',
    constants: { WIREFRAME: isWireframe },
    bindings: { ...bindings, inbox: chosen, capacity, indices, records, spill },
    indirect: { buffer: chosen },
  });

  const { features } = scene.materials;
  const indexed = (bin: number): Drawable => ({
    vertex: {
      shader: meshShader,
      entry: 'indexedVertex',
      constants: bin === BIN_OPAQUE || bin === BIN_LAYERED ? {} : features,
      bindings: { ...bindings, drawRecords: records },
    },
    primitive: BACK_FACES_CULLED,
    indices: { buffer: indices },
    count: { buffer: draws, offset: BINS.offset + bin * BINS.stride },
  });
  const spilled = (bins: readonly number[]): Drawable => ({
    vertex: {
      shader: meshShader,
      entry: 'spilledVertex',
      constants: { ...features, SPILLED_BINS: bins.reduce((bits, bin) => bits | (1 << bin), 0) },
      bindings,
    },
    primitive: BACK_FACES_CULLED,
    vertexBuffers: [{ buffer: spill, layout: SPILL_LAYOUT }],
    count: { buffer: draws, offset: SPILL_ARGUMENTS },
  });
  const drawablesOf = (...bins: number[]): Drawable[] => {
    const used = bins.filter((bin) => room.triangles[bin] > 0);
    return [...used.map(indexed), ...(room.maySpill && used.length > 0 ? [spilled(bins)] : [])];
  };
  return {
    opaque: drawablesOf(BIN_OPAQUE, BIN_OPAQUE + 1),
    layered: drawablesOf(BIN_LAYERED, BIN_LAYERED + 1),
    fading: drawablesOf(BIN_FADING),
  };
}
