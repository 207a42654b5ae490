import { Box3, Matrix4, Ray, Triangle, Vector3 } from 'three';
import type { Bounds } from '../../../src/scene/bounds.ts';
import type { SceneObject } from '../../../src/scene/scene-object.ts';

export const boxOf = ({ min, max }: Bounds): Box3 => new Box3(new Vector3(...min), new Vector3(...max));

export function trianglesOf({ mesh, matrix }: SceneObject): Triangle[] {
  const placement = new Matrix4().fromArray(matrix);
  const corner = (i: number): Vector3 =>
    new Vector3().fromArray(mesh.positions, 3 * mesh.indices[i]).applyMatrix4(placement);
  return Array.from(
    { length: mesh.indices.length / 3 },
    (_, i) => new Triangle(corner(3 * i), corner(3 * i + 1), corner(3 * i + 2)),
  );
}

/** The first of the objects that a line segment runs into, if any. */
export function obstacleOn(
  from: Vector3,
  to: Vector3,
  objects: readonly { object: SceneObject; box: Box3 }[],
): string | undefined {
  const ray = new Ray(from, to.clone().sub(from).normalize());
  const reach = new Box3().setFromPoints([from, to]);
  const hits = ({ a, b, c }: Triangle): boolean =>
    (ray.intersectTriangle(a, b, c, false, new Vector3())?.distanceTo(from) ?? Infinity) <=
    from.distanceTo(to);
  return objects.find(
    ({ object, box }) => box.intersectsBox(reach) && ray.intersectsBox(box) && trianglesOf(object).some(hits),
  )?.object.name;
}

/** Pairs of objects, or of one object with itself, that have level or upright faces on top of each other. */
export function coincidentFaces(objects: readonly SceneObject[]): string[] {
  const planes = new Map<string, { name: string; triangle: Triangle; box: Box3 }[]>();
  for (const object of objects) {
    const { name } = object;
    for (const triangle of trianglesOf(object)) {
      const box = new Box3().setFromPoints([triangle.a, triangle.b, triangle.c]);
      const axis = box
        .getSize(new Vector3())
        .toArray()
        .findIndex((size) => size < 1e-6);
      if (axis < 0 || triangle.getArea() < 1e-8) continue;
      const key = `${axis} ${Math.round(box.min.getComponent(axis) * 2e4)}`;
      if (!planes.has(key)) planes.set(key, []);
      planes.get(key)?.push({ name, triangle, box: box.expandByScalar(1e-4) });
    }
  }
  const pairs = new Set<string>();
  const weights = new Vector3();
  for (const [key, faces] of planes) {
    for (const face of faces) {
      const center = face.triangle.getMidpoint(new Vector3());
      for (const other of faces) {
        if (other === face || !other.box.containsPoint(center)) continue;
        if (Math.min(...(other.triangle.getBarycoord(center, weights) ?? [0])) > 1e-3)
          pairs.add(`${face.name} / ${other.name} (${key})`);
      }
    }
  }
  return [...pairs];
}
