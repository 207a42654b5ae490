// From a mesh in memory to the outline and the groups that are uploaded or packed.
import type { Bounds } from './bounds.ts';
import {
  type ClusterGroup,
  type MeshOutline,
  NO_GROUP,
  RECORD,
  storedTriangles,
  VERTEX_WORDS,
} from './cluster-group.ts';
import type { Cluster, ClusteredMesh, ErrorSphere } from './clustered-mesh.ts';

export function outlineOf(mesh: ClusteredMesh, hasOwnLevels: boolean): MeshOutline {
  const { continuous, closed, materials, levels, clusters } = mesh;
  const [min, max] = [[...(clusters[0]?.min ?? [0, 0, 0])], [...(clusters[0]?.max ?? [0, 0, 0])]];
  let vertexCount = 0;
  clusters.forEach((cluster, index) => {
    if (index < levels[0].clusterCount) vertexCount += cluster.vertexCount;
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], cluster.min[axis]);
      max[axis] = Math.max(max[axis], cluster.max[axis]);
    }
  });
  const bounds: Bounds = { min: [min[0], min[1], min[2]], max: [max[0], max[1], max[2]] };
  const hasColors = mesh.colors !== undefined;
  return { continuous, closed, materials, hasColors, hasOwnLevels, bounds, levels, vertexCount };
}

/** Copies some of a mesh's clusters, given by their indices, into a group. */
export function gatherGroup(mesh: ClusteredMesh, members: readonly number[]): ClusterGroup {
  const records = new Float32Array(RECORD.length * members.length);
  let [vertexCount, triangleCount] = [0, 0];
  members.forEach((member, i) => {
    const level = mesh.levels.findIndex((it) => member < it.firstCluster + it.clusterCount);
    writeRecord(records, RECORD.length * i, mesh.clusters[member], level);
    vertexCount += mesh.clusters[member].vertexCount;
    triangleCount += storedTriangles(records, RECORD.length * i);
  });

  const vertices = new Uint32Array(VERTEX_WORDS * vertexCount);
  const extras = mesh.uvs || mesh.colors ? new Uint32Array(vertices.length) : undefined;
  const triangles = new Uint32Array(triangleCount);
  const [positions, uvs] = [new Float32Array(vertices.buffer), extras && new Float32Array(extras.buffer)];
  let [word, triangle] = [0, 0];
  members.forEach((member, i) => {
    const { firstVertex, vertexCount, firstTriangle } = mesh.clusters[member];
    for (let vertex = firstVertex; vertex < firstVertex + vertexCount; vertex++, word += VERTEX_WORDS) {
      for (let axis = 0; axis < 3; axis++) positions[word + axis] = mesh.positions[3 * vertex + axis];
      vertices[word + 3] = mesh.normals[vertex];
      if (uvs && mesh.uvs)
        for (let axis = 0; axis < 2; axis++) uvs[word + axis] = mesh.uvs[2 * vertex + axis];
      if (extras && mesh.colors) extras[word + 2] = mesh.colors[vertex];
      if (extras && mesh.tangents) extras[word + 3] = mesh.tangents[vertex];
    }
    const count = storedTriangles(records, RECORD.length * i);
    triangles.set(mesh.triangles.subarray(firstTriangle, firstTriangle + count), triangle);
    triangle += count;
  });
  return { records, vertices, extras, triangles };
}

function writeRecord(records: Float32Array, at: number, cluster: Cluster, level: number): void {
  const writeSphere = (field: number, { center, radius, error }: ErrorSphere): void =>
    records.set([center[0], center[1], center[2], radius, error], at + field);
  records[at + RECORD.material] = cluster.material;
  records[at + RECORD.level] = level;
  records[at + RECORD.vertexCount] = cluster.vertexCount;
  records[at + RECORD.triangleCount] = cluster.triangleCount;
  records[at + RECORD.pointRadius] = cluster.pointRadius;
  records.set(cluster.min, at + RECORD.min);
  records.set(cluster.max, at + RECORD.max);
  records.set(cluster.coneAxis, at + RECORD.cone);
  records[at + RECORD.cone + 3] = cluster.coneCutoff;
  writeSphere(RECORD.own, cluster.own);
  writeSphere(RECORD.parent, cluster.parent);
  records[at + RECORD.finer] = NO_GROUP;
}
