import type { Gpu } from '../gpu/gpu.ts';
import { packStructs } from '../gpu/layout.ts';
import { centerOf } from '../scene/bounds.ts';
import { type BoxWriter, boundsOfBox, buildForest, type Forest, heightFor } from '../scene/bvh.ts';
import type { PortalGraph } from '../scene/portal-graph.ts';
import { dot, subtract, type Vec3 } from '../scene/vector.ts';
import { unionOf, WHOLE_PICTURE, type Window } from '../scene/window.ts';
import shader from '../shaders/residency/hierarchy.wgsl';
import { boxOf } from './mesh-records.ts';

const { NODE_LOOSE, MEMBER_CROWDED } = shader.constants;
/** Wide, since each level of the walk is a dispatch. */
const BRANCHING = 32;
const NODE_BYTES = shader.structs.Node.size;
/** Objects that may move or arrive before everything is built anew: this many, or a sixteenth of the scene. */
const MIN_LOOSE_CAPACITY = 1024;

export interface HierarchySource {
  /** In rising order. */
  readonly ids: Uint32Array;
  readonly origin: Vec3;
  readonly portals: PortalGraph | undefined;
  /** Objects of `ids` that get a root of their own, since a proxy may stand in for them. */
  readonly groups: readonly Uint32Array[];
  readonly boxOf: BoxWriter;
}

/** A node that a walk starts from. */
export interface Root {
  readonly root: number;
  readonly window: Window;
  /** Its place in `HierarchySource.groups`, if it has one. */
  readonly group?: number;
}

/** Objects that are seen from the same cells, under one root. With no cells, they may be seen from anywhere. */
interface Zone {
  readonly cells: readonly number[];
  readonly root: number;
  readonly center: Vec3;
  readonly group?: number;
}

/**
 * The bounding volume hierarchies that the GPU walks: one for each zone or group, and one for the loose objects
 * that have moved or arrived since. A moving object thus costs a small rebuild, never a large one.
 */
export class Hierarchy {
  readonly nodes: GPUBuffer;
  readonly members: GPUBuffer;
  readonly height: number;
  /** No level has more nodes than this. */
  readonly maxNodes: number;
  readonly maxMembers: number;
  readonly loose = new Set<number>();
  readonly looseCapacity: number;
  private readonly zones: readonly Zone[];
  private readonly fixed: { nodes: number; members: number };
  private looseRoot: number | undefined;

  constructor(
    private readonly gpu: Gpu,
    private readonly source: HierarchySource,
  ) {
    const groups = [
      ...source.groups.map((ids) => ({ cells: [], ids })),
      ...groupByCells({ ...source, ids: ungrouped(source) }),
    ];
    this.looseCapacity = Math.max(MIN_LOOSE_CAPACITY, Math.ceil(source.ids.length / 16));
    this.height = heightFor(
      groups.reduce((most, { ids }) => Math.max(most, ids.length), this.looseCapacity),
      BRANCHING,
    );
    const shape = { branching: BRANCHING, height: this.height, firstNode: 0, firstMember: 0 };
    const forest = buildForest(
      groups.map(({ ids }) => ids),
      source.boxOf,
      shape,
    );
    this.zones = groups.map(({ cells }, index) => {
      const root = forest.roots[index];
      const group = index < source.groups.length ? index : undefined;
      return { cells, root, group, center: centerOf(boundsOfBox(forest.nodes[root].box)) };
    });
    this.fixed = { nodes: forest.nodes.length, members: forest.members.length };
    this.maxNodes = forest.nodes.length + Math.ceil(this.looseCapacity / (BRANCHING - 1)) + this.height;
    this.nodes = gpu.memory.createBuffer('hierarchy nodes', this.maxNodes * NODE_BYTES);
    this.maxMembers = forest.members.length + this.looseCapacity;
    this.members = gpu.memory.createBuffer('hierarchy members', 4 * this.maxMembers);
    this.upload(forest, 0, 0);
  }

  /** Call after changing `loose`, which must stay within `looseCapacity`. */
  rebuildLoose(): void {
    const { nodes: firstNode, members: firstMember } = this.fixed;
    const groups = this.loose.size > 0 ? [[...this.loose]] : [];
    const forest = buildForest(groups, this.source.boxOf, {
      branching: BRANCHING,
      height: this.height,
      firstNode,
      firstMember,
    });
    this.looseRoot = forest.roots[0];
    this.upload(forest, firstNode, firstMember);
  }

  /**
   * The roots to start from, each with its window, given those of the cells that are seen. They run near to far,
   * and the kernels roughly keep that order, so the depth test spares much of the shading.
   */
  rootsFor(windows: ReadonlyMap<number, Window> | undefined, forward: Vec3): Root[] {
    const roots: (Root & { depth: number })[] = [];
    for (const { cells, root, group, center } of this.zones) {
      let window = windows && cells.length > 0 ? undefined : WHOLE_PICTURE;
      for (const cell of cells) {
        const through = windows?.get(cell);
        if (through) window = unionOf(window ?? through, through);
      }
      if (window) roots.push({ root, window, group, depth: dot(center, forward) });
    }
    roots.sort((a, b) => a.depth - b.depth);
    return this.looseRoot === undefined
      ? roots
      : [...roots, { root: this.looseRoot | NODE_LOOSE, window: WHOLE_PICTURE }];
  }

  dispose(): void {
    this.gpu.memory.destroy(this.nodes, this.members);
  }

  private upload({ nodes, members, crowded }: Forest, firstNode: number, firstMember: number): void {
    const { origin } = this.source;
    const records = nodes.map(({ box, first, count }) => {
      const { min, max } = boundsOfBox(box);
      return { ...boxOf({ min: subtract(min, origin), max: subtract(max, origin) }), first, count };
    });
    this.gpu.device.queue.writeBuffer(
      this.nodes,
      firstNode * NODE_BYTES,
      packStructs(shader.structs.Node, records),
    );
    const words = members.map((id, place) => (crowded[place] ? id | MEMBER_CROWDED : id));
    this.gpu.device.queue.writeBuffer(this.members, 4 * firstMember, words);
  }
}

function ungrouped({ ids, groups }: HierarchySource): Uint32Array {
  if (groups.length === 0) return ids;
  const isGrouped = new Uint8Array(ids[ids.length - 1] + 1);
  for (const group of groups) for (const id of group) isGrouped[id] = 1;
  return ids.filter((id) => !isGrouped[id]);
}

function groupByCells({
  ids,
  portals,
  boxOf,
}: HierarchySource): { cells: readonly number[]; ids: ArrayLike<number> }[] {
  if (!portals) return ids.length > 0 ? [{ cells: [], ids }] : [];
  const groups = new Map<string, { cells: number[]; ids: number[] }>();
  const box = new Float64Array(6);
  for (const id of ids) {
    boxOf(id, box, 0);
    const cells = portals.cellsShowing(boundsOfBox(box));
    const group = groups.get(cells.join()) ?? { cells, ids: [] };
    groups.set(cells.join(), group);
    group.ids.push(id);
  }
  return [...groups.values()];
}
