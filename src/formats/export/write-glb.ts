import { Document, Logger, WebIO } from '@gltf-transform/core';
import type { ExportedMesh } from './exported-mesh.ts';

/** A binary glTF file of one mesh, with a plain matt material. */
export function writeGlb({
  name,
  positions,
  normals,
  uvs,
  indices,
  origin,
}: ExportedMesh): Promise<Uint8Array> {
  const document = new Document().setLogger(new Logger(Logger.Verbosity.SILENT));
  document.getRoot().getAsset().generator = 'Pellucid';
  const buffer = document.createBuffer();
  const accessor = (type: 'SCALAR' | 'VEC2' | 'VEC3', values: Float32Array | Uint32Array) =>
    document
      .createAccessor('', buffer)
      .setType(type)
      .setArray(values as Float32Array<ArrayBuffer>);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', positions))
    .setAttribute('NORMAL', accessor('VEC3', normals))
    .setAttribute('TEXCOORD_0', accessor('VEC2', uvs))
    .setIndices(accessor('SCALAR', indices))
    // Without one, glTF makes the mesh metal.
    .setMaterial(document.createMaterial(name).setMetallicFactor(0).setBaseColorFactor([0.6, 0.6, 0.6, 1]));
  const node = document
    .createNode(name)
    .setMesh(document.createMesh(name).addPrimitive(primitive))
    .setTranslation([...origin]);
  document.getRoot().setDefaultScene(document.createScene().addChild(node));
  return new WebIO().writeBinary(document);
}
