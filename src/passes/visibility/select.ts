import { type Frame, isSketch } from '../../frame/frame.ts';
import { projectPoint } from '../../frame/view.ts';
import type { Binding } from '../../gpu/bindings.ts';
import { addComputePass, type Dispatch } from '../../gpu/compute-pass.ts';
import type { BufferHandle } from '../../gpu/handles.ts';
import { createFilledQueue, createQueue } from '../../gpu/queue.ts';
import type { Root } from '../../residency/hierarchy.ts';
import type { MaterialKind } from '../../residency/material-store.ts';
import { tanHalfFov } from '../../scene/camera.ts';
import type { Window } from '../../scene/window.ts';
import shader from '../../shaders/visibility/select.wgsl';
import type { Drawable } from '../../surfaces/drawable.ts';
import type { Section } from '../../surfaces/section.ts';
import type { SurfaceSettings } from '../../surfaces/settings.ts';
import type { Surfaces } from '../../surfaces/surface-source.ts';
import type { Perception } from '../perception/tolerance.ts';
import { type ChosenClusters, createDraws, emitTriangles, type TriangleKernels } from './cluster-draws.ts';
import { describeDetail } from './detail.ts';
import { type Capacity, DrawCapacity } from './draw-capacity.ts';
import type { HiZ, OcclusionPhase } from './hi-z.ts';
import type { chooseImpostors, Impostors } from './impostors/impostors.ts';
import type { chooseProxies, ProxyChoice } from './proxies.ts';
import { createRequests, mayRequest, readRequests } from './requests.ts';
import type { CullingSettings, LodSettings } from './settings.ts';
import { Transitions } from './unpopping.ts';

const { constants } = shader;
const LAYER_CODES = {
  translucent: constants.LAYERS_TRANSLUCENT,
  all: constants.LAYERS_ALL,
  nearest: constants.LAYERS_NEAREST,
};
const COLOR_CODES = {
  material: constants.COLOR_BY_MATERIAL,
  level: constants.COLOR_BY_LEVEL,
  cluster: constants.COLOR_BY_CLUSTER,
  white: constants.COLOR_WHITE,
};
const { SHADING_VERTEX_LIT, SHADING_PIXEL_LIT, SHADING_DETAILED } = constants;
/** For a matt material, and for a glossy one from close by. A wireframe needs each pixel's place in its triangle. */
const PLAIN_SHADINGS = {
  lit: [SHADING_VERTEX_LIT, SHADING_PIXEL_LIT],
  pbr: [SHADING_PIXEL_LIT, SHADING_PIXEL_LIT],
  flat: [SHADING_VERTEX_LIT, SHADING_VERTEX_LIT],
  wireframe: [SHADING_PIXEL_LIT, SHADING_PIXEL_LIT],
};
/** Changes of level that stray less than this on the screen are not worth a fade. */
const VISIBLE_ERROR_PX = 1.5;
const NEVER_SOLID = 2;

/** What to select, and for what. */
export interface SelectionRequest {
  readonly culling: CullingSettings;
  readonly lod: LodSettings;
  /** What becomes layers: what lets light through, everything, or everything that can be an object's nearest surface. */
  readonly layers: keyof typeof LAYER_CODES;
  /** Of an object that is not pinned, when everything becomes layers. */
  readonly layerOpacity: number;
  /** When everything becomes layers, objects that are pinned at this opacity or more stay opaque. */
  readonly solidOpacity?: number;
  readonly section: Section;
  readonly shading: SurfaceSettings['shading'];
  readonly colorBy: keyof typeof COLOR_CODES;
  /** The result is drawn from another view too, so what misses this one's pixel centres must stay. */
  readonly isSeenFromElsewhere: boolean;
  readonly perception: Perception;
  readonly kernels: TriangleKernels;
  /** Without it, nothing is culled for being hidden. */
  readonly HiZ: typeof HiZ | undefined;
  readonly pixelLit: ChosenClusters['pixelLit'];
  /** Given only where nothing hidden is wanted, since a proxy has none of that. */
  readonly chooseProxies?: typeof chooseProxies;
  /** Given only where the opaque surfaces are drawn once, since no other pass can draw an impostor. */
  readonly chooseImpostors?: typeof chooseImpostors;
}

/** Chooses what one view draws. It is set up once in a frame, and run once for each phase of occlusion culling. */
export class Selector {
  /** The part of the picture in which each cell is seen, if portals cull. */
  readonly windows: ReadonlyMap<number, Window> | undefined;
  /** What the kernels bind in every phase. Other kinds of geometry choose their detail from the same. */
  readonly bindings: Readonly<Record<string, Binding>>;
  /** The latest phase of occlusion culling, if there has been one. */
  phase: OcclusionPhase | undefined;
  readonly proxies: ProxyChoice | undefined;
  private readonly detail: ReturnType<typeof describeDetail>;
  private readonly roots: readonly Root[];
  private readonly impostors: Impostors | undefined;
  private readonly fades: boolean;
  private postponed: BufferHandle | undefined;

  constructor(
    private readonly frame: Frame,
    readonly request: SelectionRequest,
  ) {
    const { graph, scene, view } = frame;
    const { culling, lod, layers, perception, section } = request;
    const culls = (kind: keyof CullingSettings): boolean => culling.enabled && culling[kind] === true;
    const nearReach =
      2 * view.uniform.nearDepth * Math.hypot(1, tanHalfFov(view.camera) * Math.hypot(1, view.aspect));
    const usesPortals =
      culls('portals') && layers === 'translucent' && section.planeCount === 0 && !view.uniform.orthographic;
    this.windows = usesPortals
      ? scene.portals?.visibleCells(view.camera.eye, (point) => projectPoint(view, point), nearReach)
      : undefined;

    this.roots = scene.hierarchy.rootsFor(this.windows, view.uniform.forward);
    this.proxies = request.chooseProxies?.(frame, request, this.roots);
    this.impostors = request.chooseImpostors?.(frame, request);

    this.detail = describeDetail(frame, lod);
    const isCoarse =
      lod.policy === 'bands' ||
      lod.errorPx * this.detail.errorScale > VISIBLE_ERROR_PX ||
      perception.widensError;
    this.fades =
      frame.isMainView &&
      lod.fadeMs > 0 &&
      layers === 'translucent' &&
      ((lod.enabled && isCoarse) || scene.hasHeldLevels);
    const placeholder = graph.createZeroedBuffer('no state', 16);
    this.bindings = {
      ...scene.bindings(graph),
      ...perception.bindings,
      ...section.bindings,
      ...(this.fades
        ? frame.retained.get(Transitions).advance(frame, lod.fadeMs, perception.isCut)
        : { transitions: graph.createZeroedBuffer('no transitions', 16), fading: { frame: 0, step: 1 } }),
      view: view.uniform,
      detail: { ...this.detail, spareClusters: 0 },
      nodes: graph.importBuffer(scene.hierarchy.nodes),
      members: graph.importBuffer(scene.hierarchy.members),
      pyramids: placeholder,
      pyramid: { levels: [] },
      occlusion: {
        previousClipFromWorld: view.uniform.clipFromWorld,
        hasPrevious: false,
        previousTexel: 0,
        currentTexel: 0,
        isLate: false,
      },
      selection: {
        testFrustum: culls('frustum') || this.windows !== undefined,
        testBackFaces: culls('backFaces'),
        testCoverage: culls('triangles') && !request.isSeenFromElsewhere,
        minSizePx: culls('size') ? culling.minSizePx : 0,
        layers: LAYER_CODES[layers],
        layerOpacity: request.layerOpacity,
        solidOpacity: request.solidOpacity ?? NEVER_SOLID,
        colorBy: COLOR_CODES[request.colorBy],
        plainShadings: PLAIN_SHADINGS[request.shading],
      },
    };
  }

  /** With no phase, nothing is culled for being hidden. Only the last phase yields surfaces that are not opaque. */
  select(phase?: OcclusionPhase): Surfaces {
    const { frame } = this;
    const { graph, retained } = frame;
    const planner = retained.get(DrawCapacity);
    const capacity = planner.plan(frame, this.usedBins());
    const { impostors, ...clusters } = this.chooseClusters(capacity, { phase });
    this.phase = phase;

    const { surfaces, postponed } = emitTriangles(frame, {
      ...clusters,
      kernels: this.request.kernels,
      pixelLit: this.request.pixelLit,
      isWireframe: this.request.shading === 'wireframe',
      hasProxies: this.proxies?.hasSome ?? false,
      isSeenThrough: !this.hasOpaque,
      testsOcclusion: phase !== undefined,
      retested: phase?.occlusion.isLate ? this.postponed : undefined,
    });
    this.postponed = postponed;
    graph.read(clusters.draws, (bytes) => planner.learn(frame, capacity, bytes));
    const opaque = [...surfaces.opaque, ...impostors];
    return phase?.occlusion.isLate === false ? { opaque, layered: [], fading: [] } : { ...surfaces, opaque };
  }

  /** The queue of `Chosen` clusters that the section's planes pass through, seen or not, at the detail that is drawn. */
  selectSliced(): BufferHandle {
    const { frame } = this;
    const planner = frame.retained.get(DrawCapacity);
    const capacity = planner.plan(frame, []);
    const { chosen, draws } = this.chooseClusters(capacity, { slices: true });
    frame.graph.read(draws, (bytes) => planner.learnClusters(frame, capacity, bytes));
    return chosen;
  }

  /** Whether the frame's materials and settings can put anything in the opaque pass. */
  get hasOpaque(): boolean {
    return this.request.layers === 'translucent';
  }

  /** Whether they can make any mesh a layer. */
  get hasLayers(): boolean {
    return this.usedBins().slice(constants.BIN_LAYERED, constants.BIN_FADING).includes(true);
  }

  private chooseClusters(
    capacity: Capacity,
    { phase, slices = false }: { phase?: OcclusionPhase; slices?: boolean },
  ): Pick<ChosenClusters, 'chosen' | 'draws' | 'capacity' | 'bindings'> & { impostors: Drawable[] } {
    const { graph, scene } = this.frame;
    const draws = createDraws(graph, capacity);
    const requests = createRequests(this.frame);
    const bindings = {
      ...this.bindings,
      ...phase,
      draws,
      requests,
      detail: { ...this.detail, spareClusters: capacity.spareClusters },
    };
    const shared = {
      ...this.request.perception.constants,
      ...this.request.section.constants,
      TEST_OCCLUSION: phase !== undefined,
    };
    const specialised = {
      ...shared,
      FADES: this.fades && !slices,
      SLICING: slices,
      STREAMS: scene.meshes.streamer !== undefined,
    };
    const step = (entry: string, inbox: BufferHandle, outbox: BufferHandle): Dispatch => ({
      shader,
      entry,
      constants: specialised,
      bindings: { ...bindings, inbox, outbox },
      indirect: { buffer: inbox },
    });

    const chosen = createQueue(
      graph,
      'chosen clusters',
      capacity.clusters,
      slices ? 1 : this.request.kernels.threadsPerCluster,
    );
    if (isSketch(this.frame) && scene.hasOnlyStandIns && !slices) {
      const { objectSlots } = scene;
      addComputePass(graph, 'list stand-ins', {
        shader,
        entry: 'selectStandIns',
        constants: shared,
        bindings: { ...bindings, outbox: chosen, objectCount: objectSlots },
        threads: [objectSlots],
      });
      return { chosen, draws, capacity, bindings, impostors: [] };
    }

    const { height, maxNodes, maxMembers } = scene.hierarchy;
    const proxies = slices ? undefined : this.proxies;
    const kernel = { constants: shared, bindings };
    const roots = (proxies?.otherRoots ?? this.roots).map(
      ({ root, window }) => [root, packWindow(window)] as const,
    );
    let candidates = createFilledQueue(graph, 'roots', roots, this.roots.length);
    const walk = proxies ? [proxies.dispatch('openGroups', kernel, candidates)] : [];
    for (let depth = 1; depth <= height; depth++) {
      const children =
        depth < height
          ? createQueue(graph, 'candidate nodes', maxNodes)
          : createQueue(graph, 'candidate objects', maxMembers);
      walk.push(step('selectNodes', candidates, children));
      candidates = children;
    }
    if (proxies) walk.push(proxies.dispatch('takeProxies', kernel, candidates));
    addComputePass(graph, 'cull nodes', ...walk);
    const taken = slices ? undefined : this.impostors?.take(candidates, kernel);
    // A batch has at least one cluster, so the same capacity serves both queues.
    const batches = createQueue(graph, 'cluster batches', capacity.clusters);
    addComputePass(graph, 'cull objects', step('selectObjects', taken?.others ?? candidates, batches));
    addComputePass(graph, 'cull clusters', step('selectClusters', batches, chosen));
    // What is sliced need not be in view, and so asks for no detail.
    if (!slices && phase?.occlusion.isLate !== false && mayRequest(this.frame)) {
      readRequests(this.frame, requests);
      proxies?.readReport();
    }
    return { chosen, draws, capacity, bindings, impostors: taken?.drawables ?? [] };
  }

  private usedBins(): boolean[] {
    const { meshes, hasFadedObjects } = this.frame.scene;
    const { opaque, blended } = meshes.materials.kinds;
    const seesThrough = this.request.layers !== 'translucent';
    const solid = this.request.solidOpacity === undefined ? [] : [...opaque, ...blended];
    const plain = PLAIN_SHADINGS[this.request.shading];
    const shadingsOf = { matt: [plain[0]], glossy: plain, detailed: [SHADING_DETAILED] };
    const binsFor = (kinds: readonly MaterialKind[]): boolean[] =>
      [SHADING_VERTEX_LIT, SHADING_PIXEL_LIT, SHADING_DETAILED].map((shading) =>
        kinds.some((kind) => shadingsOf[kind].includes(shading)),
      );
    return [
      ...binsFor(seesThrough ? solid : [...opaque]),
      ...binsFor([...blended, ...(seesThrough || hasFadedObjects ? opaque : [])]),
      this.fades,
    ];
  }
}

/** A byte for each edge, rounded outwards. */
function packWindow([left, bottom, right, top]: Window): number {
  const [down, up] = [Math.floor, Math.ceil];
  return (
    down(127.5 * (left + 1)) |
    (down(127.5 * (bottom + 1)) << 8) |
    (up(127.5 * (right + 1)) << 16) |
    (up(127.5 * (top + 1)) << 24)
  );
}
