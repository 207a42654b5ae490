/**
 * The unit in which geometry reaches the GPU. A mesh is an outline and some groups of clusters (meshlets). A mesh in
 * memory has all its groups resident; a mesh of a pack has its root, and whichever others the view wants.
 */
import type { Bounds } from './bounds.ts';
import type { ClusteredMesh, Level } from './clustered-mesh.ts';
import type { Material } from './material.ts';

/** Where the fields of a `Cluster` lie in a group's record. An `ErrorSphere` is its centre, radius and error. */
export const RECORD = {
  material: 0,
  level: 1,
  vertexCount: 2,
  triangleCount: 3,
  pointRadius: 4,
  min: 5,
  max: 8,
  cone: 11,
  own: 15,
  parent: 20,
  /** The group that holds the clusters that this one stands in for, or `NO_GROUP`. */
  finer: 25,
  length: 26,
} as const;
export const SPHERE_ERROR = 4;
export const NO_GROUP = -1;
/** Each vertex takes one texel in `vertices`, and one in `extras`. */
export const VERTEX_WORDS = 4;

/** Clusters with vertices of their own, which become resident together. */
export interface ClusterGroup {
  /** A `RECORD` for each cluster. Their vertices and triangles follow one another in the same order. */
  readonly records: Float32Array;
  /** A position and a normal, as in `ClusteredMesh`. */
  readonly vertices: Uint32Array;
  /** u, v and a colour, for a mesh that has either. */
  readonly extras?: Uint32Array;
  readonly triangles: Uint32Array;
}

/** What is known of a mesh whichever of its groups are resident. */
export interface MeshOutline extends Pick<ClusteredMesh, 'continuous' | 'closed'> {
  readonly materials: readonly Material[];
  readonly hasColors: boolean;
  /** The levels came with the mesh, so the first ones are meant for the distance bands. */
  readonly hasOwnLevels: boolean;
  /** Around every level. */
  readonly bounds: Bounds;
  readonly levels: readonly Omit<Level, 'firstCluster'>[];
  /** At full detail. */
  readonly vertexCount: number;
}

/** Points keep no triangles: their corners follow from the triangle's number. */
export const storedTriangles = (records: Float32Array, at: number): number =>
  records[at + RECORD.pointRadius] > 0 ? 0 : records[at + RECORD.triangleCount];
