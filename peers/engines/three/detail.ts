import * as THREE from 'three/webgpu';
import type { Geometry } from '../../model/geometry.ts';
import { levelAt, switchDistances } from '../../model/levels.ts';
import { groupBy, type Model, type Placed, type Shape, type Surface } from '../../model/model.ts';
import type { Assets } from './assets.ts';
import type { Content } from './stage.ts';

/** A way to draw many objects with levels of detail. `reach` is from `reachOf`. */
export type DetailMethod = (model: Model, reach: number, assets: Assets) => Content;

/** A `THREE.LOD` for each object. three.js picks levels, culls and sorts. */
export const withLodObjects: DetailMethod = (model, reach, assets) => ({
  objects: model.objects.map((object) => {
    // Distances are taken to the LOD's own position.
    const lod = new THREE.LOD();
    lod.position.set(...object.center);
    const matrix = new THREE.Matrix4().makeTranslation(lod.position).invert().multiply(matrixOf(object));
    switchDistances(object, reach).forEach((distance, level) => {
      const meshes = [...(object.shape.levels[level]?.parts ?? [])].map(([surface, geometry]) => {
        const mesh = new THREE.Mesh(assets.geometryOf(geometry), assets.materialOf(surface));
        return Object.assign(mesh, { matrix, matrixAutoUpdate: false });
      });
      const group = meshes.length === 1 ? meshes[0] : new THREE.Object3D();
      if (meshes.length > 1) group.add(...meshes);
      lod.addLevel(group, distance);
    });
    return lod;
  }),
});

/** A `BatchedMesh` for each surface, which culls and sorts its instances. Their levels are set before each frame. */
export const withBatches: DetailMethod = (model, reach, assets) => {
  const members = model.objects.flatMap((object) =>
    [...object.shape.levels[0].parts.keys()].map((surface) => ({ surface, object })),
  );
  const batches = [...groupBy(members, ({ surface }) => surface)].map(([surface, own]) =>
    createBatch(
      surface,
      own.map(({ object }) => object),
      reach,
      assets,
    ),
  );
  return {
    objects: batches.flatMap(({ objects }) => objects),
    update(camera) {
      for (const batch of batches) batch.update?.(camera);
    },
  };
};

function createBatch(surface: Surface, objects: readonly Placed[], reach: number, assets: Assets): Content {
  const shapes = new Set(objects.map(({ shape }) => shape));
  const geometries = [...shapes].flatMap(({ levels }) =>
    levels.flatMap(({ parts }) => parts.get(surface) ?? []),
  );
  const total = (key: 'colors' | 'indices'): number =>
    geometries.reduce((sum, each) => sum + each[key].length, 0);
  const batch = new THREE.BatchedMesh(
    objects.length,
    total('colors'),
    total('indices'),
    assets.materialOf(surface),
  );
  batch.frustumCulled = false;
  const ids = new Map<Geometry | undefined, number>(
    geometries.map((geometry) => [geometry, batch.addGeometry(assets.geometryOf(geometry))]),
  );
  const instances = objects.map((object) => {
    const geometryIds = object.shape.levels.map(({ parts }) => ids.get(parts.get(surface)));
    const id = batch.addInstance(geometryIds[0] as number);
    batch.setMatrixAt(id, matrixOf(object));
    return {
      id,
      geometryIds,
      center: new THREE.Vector3(...object.center),
      distances: switchDistances(object, reach),
    };
  });
  return {
    objects: [batch],
    update({ position }) {
      for (const { id, geometryIds, center, distances } of instances) {
        const geometryId = geometryIds[levelAt(distances, center.distanceTo(position))];
        batch.setVisibleAt(id, geometryId !== undefined);
        if (geometryId !== undefined) batch.setGeometryIdAt(id, geometryId);
      }
    },
  };
}

/** An `InstancedMesh` for each level of each mesh. Before each frame, the objects in view are dealt out, nearest first. */
export const withInstances: DetailMethod = (model, reach, assets) => {
  const instancesOf = ({ levels }: Shape, capacity: number): THREE.InstancedMesh[][] =>
    levels.map(({ parts }) =>
      [...parts].map(([surface, geometry]) => {
        const mesh = new THREE.InstancedMesh(
          assets.geometryOf(geometry),
          assets.materialOf(surface),
          capacity,
        );
        // With a sphere at hand, three.js does not measure one to sort by.
        return Object.assign(mesh, { frustumCulled: false, boundingSphere: new THREE.Sphere() });
      }),
    );
  const meshes: THREE.InstancedMesh[] = [];
  const members = [...groupBy(model.objects, ({ shape }) => shape)].flatMap(([shape, objects]) => {
    const levels = instancesOf(shape, objects.length);
    meshes.push(...levels.flat());
    return objects.map((object) => ({
      levels,
      matrix: matrixOf(object),
      sphere: new THREE.Sphere(new THREE.Vector3(...object.center), object.radius),
      distances: switchDistances(object, reach),
      range: 0,
    }));
  });
  const [frustum, clipFromWorld] = [new THREE.Frustum(), new THREE.Matrix4()];
  return {
    objects: meshes,
    update(camera) {
      clipFromWorld.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
      frustum.setFromProjectionMatrix(clipFromWorld, camera.coordinateSystem, camera.reversedDepth);
      const seen = members.filter(({ sphere }) => frustum.intersectsSphere(sphere));
      for (const member of seen) member.range = member.sphere.center.distanceTo(camera.position);
      for (const mesh of meshes) mesh.count = 0;
      for (const { levels, matrix, distances, range } of seen.sort((a, b) => a.range - b.range)) {
        for (const mesh of levels[levelAt(distances, range)] ?? []) {
          if (mesh.count === 0) mesh.renderOrder = range;
          mesh.setMatrixAt(mesh.count++, matrix);
        }
      }
      for (const mesh of meshes) {
        mesh.visible = mesh.count > 0;
        if (!mesh.visible) continue;
        mesh.instanceMatrix.addUpdateRange(0, 16 * mesh.count);
        mesh.instanceMatrix.needsUpdate = true;
      }
    },
  };
};

const matrixOf = ({ matrix }: Placed): THREE.Matrix4 => new THREE.Matrix4().fromArray(matrix);
