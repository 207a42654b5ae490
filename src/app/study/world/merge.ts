import { mat3, mat4, vec3 } from 'gl-matrix';
import type { MeshData, SceneObject } from '../../../index.ts';

/** The objects as placed, in one mesh, moved so that the first is near the origin: far coordinates would not fit floats. */
export function mergeObjects(objects: readonly SceneObject[]): MeshData {
  const total = (sizeOf: (object: SceneObject) => number): number =>
    objects.reduce((sum, object) => sum + sizeOf(object), 0);
  const vertexCount = total(({ mesh }) => mesh.positions.length / 3);
  const anyHas = (key: 'normals' | 'uvs' | 'colors'): boolean => objects.some(({ mesh }) => mesh[key]);
  const positions = new Float32Array(3 * vertexCount);
  const indices = new Uint32Array(total(({ mesh }) => mesh.indices.length));
  // The engine makes its own in place of those that stay zero.
  const normals = anyHas('normals') ? new Float32Array(3 * vertexCount) : undefined;
  const uvs = anyHas('uvs') ? new Float32Array(2 * vertexCount) : undefined;
  const colors = anyHas('colors') ? new Uint8Array(4 * vertexCount).fill(255) : undefined;
  const origin = objects[0]?.bounds.min;

  let [firstVertex, firstCorner] = [0, 0];
  for (const { mesh, matrix } of objects) {
    const turn = mat3.normalFromMat4([], matrix) ?? mat3.create();
    for (let at = 0; at < mesh.positions.length; at += 3) {
      const placed = vec3.transformMat4([], mesh.positions.subarray(at, at + 3), matrix);
      positions.set(vec3.subtract(placed, placed, origin), 3 * firstVertex + at);
      if (mesh.normals)
        normals?.set(vec3.transformMat3([], mesh.normals.subarray(at, at + 3), turn), 3 * firstVertex + at);
    }
    if (mesh.uvs) uvs?.set(mesh.uvs, 2 * firstVertex);
    if (mesh.colors) colors?.set(mesh.colors, 4 * firstVertex);
    const isFlipped = mat4.determinant(matrix) < 0 !== (mesh.front === 'clockwise');
    for (let corner = 0; corner < mesh.indices.length; corner++)
      indices[firstCorner++] =
        firstVertex + mesh.indices[isFlipped ? corner + [0, 1, -1][corner % 3] : corner];
    firstVertex += mesh.positions.length / 3;
  }
  return { positions, indices, normals, uvs, colors, parts: objects.flatMap(({ mesh }) => mesh.parts) };
}
