/** Within this of 1, a squared length is left alone. */
const UNIT_TOLERANCE = 1e-3;

/** Makes every normal a unit vector. One that is zero or not a number is made from the faces around it. */
export function repairNormals(normals: Float32Array, positions: Float32Array, indices: Uint32Array): void {
  let missing: Uint8Array | undefined;
  for (let at = 0; at < normals.length; at += 3) {
    if (normalizeAt(normals, at)) continue;
    missing ??= new Uint8Array(normals.length / 3);
    missing[at / 3] = 1;
    normals.fill(0, at, at + 3);
  }
  if (!missing) return;

  for (let corner = 0; corner < indices.length; corner++) {
    if (!missing[indices[corner]]) continue;
    const first = corner - (corner % 3);
    const a = 3 * indices[first];
    const b = 3 * indices[first + 1];
    const c = 3 * indices[first + 2];
    for (let axis = 0; axis < 3; axis++) {
      const u = (axis + 1) % 3;
      const v = (axis + 2) % 3;
      normals[3 * indices[corner] + axis] +=
        (positions[b + u] - positions[a + u]) * (positions[c + v] - positions[a + v]) -
        (positions[b + v] - positions[a + v]) * (positions[c + u] - positions[a + u]);
    }
  }
  for (let vertex = 0; vertex < missing.length; vertex++) {
    if (missing[vertex] && !normalizeAt(normals, 3 * vertex)) normals.set([0, 1, 0], 3 * vertex);
  }
}

/** False if the vector has no direction. */
function normalizeAt(normals: Float32Array, at: number): boolean {
  const squared = normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2;
  if (Math.abs(squared - 1) < UNIT_TOLERANCE) return true;
  if (!(squared > 0 && squared < Infinity)) return false;
  for (let axis = 0; axis < 3; axis++) normals[at + axis] /= Math.sqrt(squared);
  return true;
}
