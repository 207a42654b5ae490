/**
 * Builds the cluster DAG of a large mesh on every core, in stages.
 *
 * 1. The source is cut into blocks by space (`split-source.ts`).
 * 2. A worker builds three levels of a block, with the block's border locked (`build-block.ts`).
 * 3. The coarsest meshlets of all blocks, an eighth as many or fewer, are cut into new blocks along other planes, so that the
 *    old borders come to lie inside. Step 2 is repeated, until one block holds all that is left.
 * 4. The blocks' levels are joined (`join-blocks.ts`).
 *
 * The blocks follow from the mesh alone, so the result is the same on any number of cores.
 */
import { nextTask } from '../../../time-slices.ts';
import { type Bounds, boundsOfPoints, centerOf, overlaps } from '../../bounds.ts';
import { type Cluster, MAX_LEVELS } from '../../clustered-mesh.ts';
import { type ClusteredGeometry, type Geometry, sizeOf } from '../geometry.ts';
import { areClosed } from '../shells.ts';
import {
  type Block,
  type BlockRoot,
  type BuiltBlock,
  MAX_BLOCK_TRIANGLES,
  ROUNDS_PER_STAGE,
} from './block.ts';
import { joinBlocks } from './join-blocks.ts';
import { AXES, DIAGONALS, Partition } from './partition.ts';
import { splitSource } from './split-source.ts';

/** A stage that keeps more than this share of the triangles is held up by its borders, so one block does the rest. */
const STALLED = 0.8;
const MAX_STAGES = 6;

/** Has a worker build a block. `share` is about how much of the mesh's work that is. */
export type BlockRunner = (makeBlock: () => Block, share: number) => Promise<BuiltBlock>;

/** A root, and where its cluster lies, to be given its parent. */
interface PlacedRoot {
  readonly root: BlockRoot;
  readonly clusters: Cluster[];
  readonly index: number;
}

export async function buildInBlocks(
  geometry: Geometry,
  run: BlockRunner,
  blockTriangles = MAX_BLOCK_TRIANGLES,
): Promise<ClusteredGeometry> {
  const meshTriangles = sizeOf(geometry);
  const shareOf = (triangles: number): number => ((1 - 2 ** -ROUNDS_PER_STAGE) * triangles) / meshTriangles;
  const planned = await splitSource(geometry, Math.ceil(meshTriangles / blockTriangles));
  let built = await Promise.all(
    planned.map((block) =>
      run(() => ({ meshTriangles, geometry: block.extract() }), shareOf(block.triangles)),
    ),
  );
  await nextTask();
  const closed = areClosed(built.map((block) => block.shells));
  const stages = [built.map((block) => block.geometry)];

  // Later stages have far fewer triangles, so smaller blocks keep the cores busy.
  const laterTriangles = blockTriangles / 2;
  for (let before = meshTriangles, isLast = false; !isLast; ) {
    const roots = built.flatMap(placedRootsOf);
    const left = trianglesIn(roots);
    isLast = left <= laterTriangles || left > STALLED * before || stages.length === MAX_STAGES;
    const levelsLeft = isLast ? MAX_LEVELS - 1 - ROUNDS_PER_STAGE * stages.length : undefined;
    const blocks = isLast ? [roots] : await regroup(roots, Math.ceil(left / laterTriangles), stages.length);
    built = await Promise.all(
      blocks.map(async (members) => {
        const makeBlock = (): Block => ({
          meshTriangles,
          meshBounds: geometry.bounds,
          roots: members.map(({ root }) => root),
          halo: neighboursOf(members, roots).map(({ root }) => root.patch),
          levelsLeft,
        });
        const block = await run(makeBlock, shareOf(trianglesIn(members)));
        members.forEach(({ clusters, index }, i) => {
          clusters[index] = { ...clusters[index], parent: block.parents[i] ?? clusters[index].parent };
        });
        return block;
      }),
    );
    stages.push(built.map((block) => block.geometry));
    before = left;
  }
  return joinBlocks(stages, closed);
}

function placedRootsOf({ geometry, roots }: BuiltBlock): PlacedRoot[] {
  const clusters = geometry.clusters as Cluster[];
  return roots.map((root, i) => ({ root, clusters, index: clusters.length - roots.length + i }));
}

async function regroup(roots: readonly PlacedRoot[], count: number, stage: number): Promise<PlacedRoot[][]> {
  const centers = Float32Array.from(roots.flatMap(({ root }) => centerOf(root.bounds)));
  const partition = await Partition.of(centers, count, stage % 2 === 0 ? AXES : DIAGONALS);
  const blocks = Array.from({ length: count }, (): PlacedRoot[] => []);
  for (const [i, root] of roots.entries()) blocks[partition.cellAt(centers, 3 * i)].push(root);
  return blocks.filter((block) => block.length > 0);
}

/** Two patches can only share a vertex if their boxes touch. */
function neighboursOf(members: readonly PlacedRoot[], all: readonly PlacedRoot[]): PlacedRoot[] {
  const isMember = new Set(members);
  const boxes: Bounds[] = members.map(({ root }) => root.bounds);
  const around = boundsOfPoints(boxes.flatMap(({ min, max }) => [...min, ...max]));
  return all.filter((other) => {
    const { bounds } = other.root;
    return !isMember.has(other) && overlaps(around, bounds) && boxes.some((box) => overlaps(box, bounds));
  });
}

const trianglesIn = (roots: readonly PlacedRoot[]): number =>
  roots.reduce((sum, { root }) => sum + root.patch.corners.length / 3, 0);
