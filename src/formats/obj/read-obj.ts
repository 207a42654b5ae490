import { stemOf } from '../files/paths.ts';
import { joinLines, verticesOffLines } from '../geometry/lines.ts';
import { originOfModel, survey } from '../geometry/local-origin.ts';
import { noSurface, packMesh, pointCloud, type RawMesh } from '../geometry/pack-mesh.ts';
import { type ModelBatch, type ModelFile, type ModelObject, mayNameCell } from '../model.ts';
import { quote, type ReadContext } from '../read-context.ts';
import { reread } from '../text/code-pages.ts';
import { MeshBuilder, vertexColorsOf } from './build-meshes.ts';
import { loadMaterials } from './materials.ts';
import { type ObjData, type ObjGroup, parseObj } from './parse-obj.ts';

/** Each batch is a message from the worker, so small groups travel together. */
const GROUPS_PER_BATCH = 256;

/** Wavefront OBJ with its MTL files and textures: one object for each group that has faces or lines. */
export async function* readObj(file: ModelFile, context: ReadContext): AsyncIterable<ModelBatch> {
  const warn = (text: string): void => context.warn(text, { file: file.name });
  const data = parseObj(file, context);
  const origin = originOfModel(survey(data.positions).bounds);
  const toObjects = (raw: RawMesh): ModelObject[] => {
    const packed = packMesh(raw, (text) => warn(`In ${quote(raw.name)}: ${text}`), origin);
    const name = (context.codePage && reread(raw.name, context.codePage)) || raw.name;
    return packed ? [{ name, ...packed }] : [];
  };

  const cloud = data.groups.length === 0 ? cloudOf(data) : undefined;
  if (cloud) {
    warn(`The file has no faces, so its ${data.lines.size > 0 ? 'loose ' : ''}vertices are shown as points.`);
    yield { objects: toObjects({ name: stemOf(file.name), ...cloud }) };
    if (data.lines.size === 0) return;
  }
  const [materials, polygons] = await Promise.all([
    loadMaterials(data, file, context),
    data.faceSizes.some((size) => size > 3) ? import('../geometry/triangulate.ts') : undefined,
  ]);
  const builder = new MeshBuilder(data, materials, polygons?.triangulate);
  const build = (group: ObjGroup): RawMesh => ({
    ...(group.runs.size > 0 ? builder.build(group) : { name: group.name, ...noSurface() }),
    lines: joinLines(builder.linesOf(group), (text) => warn(`In ${quote(group.name)}: ${text}`)),
  });
  // Groups of nothing but lines come last, so that those with faces have the ids that links and opacity files name.
  const groups = [...data.groups, ...[...data.lines.keys()].filter((group) => group.runs.size === 0)];
  // Whether a name means a cell depends on the whole file.
  const cells = groups.some(({ name }) => mayNameCell(name)) ? await import('../cell-names.ts') : undefined;
  const batchSize = cells ? groups.length : GROUPS_PER_BATCH;
  for (let first = 0; first < groups.length; first += batchSize) {
    context.progress(`Building ${file.name}`, first / groups.length);
    const objects = groups.slice(first, first + batchSize).flatMap((group) => toObjects(build(group)));
    yield { objects: cells?.withCellRoles(objects, warn) ?? objects };
  }
}

/** The vertices that are on no line, as points. */
function cloudOf(data: ObjData): Omit<RawMesh, 'name'> | undefined {
  const { positions } = data;
  const normals = data.normals.length === positions.length ? data.normals.slice() : undefined;
  const ends = [...data.lines.values()].flatMap((byMaterial) => [...byMaterial.values()]);
  const loose = verticesOffLines({ positions, normals, colors: vertexColorsOf(data) }, ends);
  return loose.positions.length > 0 ? pointCloud(loose) : undefined;
}
