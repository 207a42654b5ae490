import { stemOf } from '../files/paths.ts';
import { originOfModel, survey } from '../geometry/local-origin.ts';
import { packMesh, pointCloud, type RawMesh } from '../geometry/pack-mesh.ts';
import type { ModelFile, ModelObject } from '../model.ts';
import { quote, type ReadContext } from '../read-context.ts';
import { MeshBuilder, vertexColorsOf } from './build-meshes.ts';
import { loadMaterials } from './materials.ts';
import { parseObj } from './parse-obj.ts';

/** Wavefront OBJ with its MTL files and textures: one object for each group that has faces. */
export async function readObj(file: ModelFile, context: ReadContext): Promise<ModelObject[]> {
  const warn = (text: string): void => context.warn(text, { file: file.name });
  const data = parseObj(file, context);
  const origin = originOfModel(survey(data.positions).bounds);
  const toObjects = (raw: RawMesh): ModelObject[] => {
    const packed = packMesh(raw, (text) => warn(`In ${quote(raw.name)}: ${text}`), origin);
    return packed ? [{ name: raw.name, ...packed }] : [];
  };

  if (data.groups.length === 0 && data.positions.length > 0) {
    warn('The file has no faces, so its vertices are shown as points.');
    const { positions } = data;
    const normals = data.normals.length === positions.length ? data.normals.slice() : undefined;
    return toObjects({
      name: stemOf(file.name),
      ...pointCloud({ positions, normals, colors: vertexColorsOf(data) }),
    });
  }
  const builder = new MeshBuilder(data, await loadMaterials(data, file, context));
  return data.groups.flatMap((group, index) => {
    if (index % 256 === 0) context.progress(`Building ${file.name}`, index / data.groups.length);
    return toObjects(builder.build(group));
  });
}
