import { boundsOfPoints } from '../../bounds.ts';
import { concatenate, gather, renumber } from '../arrays.ts';
import { assemble, type LodNode } from '../assemble.ts';
import { shellsOf } from '../closed.ts';
import type { Geometry } from '../geometry.ts';
import { HierarchyBuilder, leavesOfBlock, type Root } from '../hierarchy.ts';
import { unpackNormals } from '../normals.ts';
import type { Patch } from '../patches.ts';
import { type Surface, surfaceOf } from '../surface.ts';
import { type Block, type BuiltBlock, ROUNDS_PER_STAGE, type RootBlock, type SourceBlock } from './block.ts';

type OnProgress = (fraction: number) => void;

/** Builds the levels of one block, in a worker. */
export function buildBlock(block: Block, onProgress: OnProgress): BuiltBlock {
  return 'geometry' in block ? fromSource(block, onProgress) : fromRoots(block, onProgress);
}

function fromSource({ geometry, meshTriangles }: SourceBlock, onProgress: OnProgress): BuiltBlock {
  const { surface, halo } = weldWithHalo(geometry);
  const isOnBorder = new Uint8Array(surface.siteCount);
  for (const vertex of halo) isOnBorder[surface.sites[vertex]] = 1;
  const leaves = leavesOfBlock(surface);
  const builder = new HierarchyBuilder(surface, leaves, meshTriangles, onProgress);
  builder.growWithin(halo, ROUNDS_PER_STAGE);
  const levels = [leaves.map((leaf) => leaf.node), ...builder.levels];
  return { ...resultOf(levels, builder.roots), parents: [], shells: shellsOf(surface, isOnBorder) };
}

function fromRoots(block: RootBlock, onProgress: OnProgress): BuiltBlock {
  const nodes = block.roots.map(({ patch, own }): LodNode => ({ patch, own }));
  const order = [...nodes.keys()].sort((a, b) => nodes[a].patch.material - nodes[b].patch.material);
  const patches = order.map((i) => nodes[i].patch);
  const { surface, halo } = weldWithHalo(joinPatches(patches, block));
  let end = 0;
  const roots = order.map((i): Root => {
    const { patch, samples } = block.roots[i];
    end += patch.corners.length;
    const indices = surface.indices.subarray(end - patch.corners.length, end);
    return { patch, samples, node: nodes[i], indices, sources: gather(indices, renumber(indices).firsts) };
  });

  const builder = new HierarchyBuilder(surface, roots, block.meshTriangles, onProgress);
  if (block.levelsLeft === undefined) builder.growWithin(halo, ROUNDS_PER_STAGE);
  else builder.growToTop(block.levelsLeft);
  return {
    ...resultOf(builder.levels, block.levelsLeft === undefined ? builder.roots : []),
    parents: nodes.map((node) => node.parent),
  };
}

function resultOf(levels: LodNode[][], roots: readonly Root[]): Pick<BuiltBlock, 'geometry' | 'roots'> {
  return {
    geometry: assemble(levels, { continuous: true, closed: false }),
    roots: roots.map(({ patch, node, samples }) => ({
      // The corners are a view of all those that were cut with them, which would be copied too.
      patch: { ...patch, corners: patch.corners.slice() },
      bounds: boundsOfPoints(patch.positions),
      own: node.own,
      samples,
    })),
  };
}

/** The halo is welded with the block, so that it marks the border, and normals that are made there match the neighbours'. */
function weldWithHalo(geometry: Geometry): { surface: Surface; halo: Uint32Array } {
  const whole = surfaceOf(geometry);
  const end = whole.indices.length - 3 * geometry.parts[geometry.parts.length - 1].triangles;
  const surface = {
    ...whole,
    indices: whole.indices.subarray(0, end),
    normals: whole.normals.subarray(0, 3 * end),
    faces: { normals: whole.faces.normals.subarray(0, end), areas: whole.faces.areas.subarray(0, end / 3) },
  };
  return { surface, halo: whole.indices.subarray(end) };
}

/** One mesh from patches in the order of their materials, with the halo as its last part. */
function joinPatches(patches: readonly Patch[], { halo, meshBounds }: RootBlock): Geometry {
  const all = [...patches, ...halo];
  const parts = Array.from({ length: patches[patches.length - 1].material + 2 }, () => ({
    triangles: 0,
    textured: true,
  }));
  let firstVertex = 0;
  const indices = all.map(({ material, corners, normals }, i) => {
    parts[i < patches.length ? material : parts.length - 1].triangles += corners.length / 3;
    firstVertex += normals.length;
    return new Uint32Array(corners).map((corner) => firstVertex - normals.length + corner);
  });
  const floats = (of: (patch: Patch) => Float32Array) => concatenate(Float32Array, all.map(of));
  const words = (of: (patch: Patch) => Uint32Array) => concatenate(Uint32Array, all.map(of));
  return {
    positions: floats((patch) => patch.positions),
    indices: concatenate(Uint32Array, indices),
    normals: unpackNormals(words((patch) => patch.normals)),
    uvs: all[0].uvs && floats((patch) => patch.uvs as Float32Array),
    tangents: all[0].tangents && words((patch) => patch.tangents as Uint32Array),
    colors: all[0].colors && new Uint8Array(words((patch) => patch.colors as Uint32Array).buffer),
    parts,
    clockwise: false,
    bounds: meshBounds,
  };
}
