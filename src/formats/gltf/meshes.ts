import { joinLines } from '../geometry/lines.ts';
import {
  noSurface,
  type PackedMesh,
  packMesh,
  pointCloud,
  type RawMesh,
  type Vertices,
  WHITE,
} from '../geometry/pack-mesh.ts';
import type { GltfFile } from './container.ts';
import type { Pose } from './pose.ts';
import type { Piece, PrimitiveReader } from './primitives.ts';
import { type Shape, shapeOf } from './topology.ts';

type Geometry = Omit<RawMesh, 'name'>;

/** From here on, a mesh that fills the screen has faces of a few pixels. Flat ones would triple its memory, unseen. */
const MIN_SMOOTHED_TRIANGLES = 250_000;

/** A glTF mesh as one surface, plus one point cloud if it has points. Its lines join the first of them. */
export function buildMeshes(
  gltf: GltfFile,
  reader: PrimitiveReader,
  index: number,
  pose: Pose,
): PackedMesh[] {
  const { name, primitives } = gltf.json.meshes[index];
  const drawable = primitives.filter(({ attributes }) => 'POSITION' in attributes);
  if (drawable.length < primitives.length) gltf.warn('Skipped primitives that have no positions.');
  const ofShape = (shape: Shape): typeof primitives => drawable.filter(({ mode }) => shapeOf(mode) === shape);
  const read = (shape: Shape): Piece[] =>
    ofShape(shape)
      .map((primitive) => reader.read(primitive, pose))
      .filter((piece) => piece.indices.length > 0);

  const geometries: Geometry[] = [];
  const [surface, points] = [read('surface'), read('points')];
  if (surface.length > 0) geometries.push(surfaceOf(withNormals(surface, reader)));
  if (points.length > 0) geometries.push(cloudOf(points));
  const lines = joinLines(read('lines'), gltf.warn);
  if (lines) geometries[0] = { ...(geometries[0] ?? noSurface()), lines };
  return geometries.flatMap((geometry) => packMesh({ ...geometry, name }, gltf.warn) ?? []);
}

/** glTF asks for flat shading where normals are missing. A scan that has none is left to get smooth ones later. */
function withNormals(pieces: readonly Piece[], reader: PrimitiveReader): readonly Piece[] {
  const triangles = pieces.reduce((sum, { indices }) => sum + indices.length / 3, 0);
  if (triangles >= MIN_SMOOTHED_TRIANGLES && pieces.every(({ normals }) => !normals)) return pieces;
  return pieces.map((piece) => (piece.normals ? piece : reader.flatShaded(piece)));
}

const vertexCountOf = ({ positions }: Vertices): number => positions.length / 3;

function joinVertices(pieces: readonly Vertices[]): Vertices {
  const total = pieces.reduce((sum, piece) => sum + vertexCountOf(piece), 0);
  const join = <T extends Float64Array | Float32Array | Uint8Array>(
    key: keyof Vertices,
    size: number,
    Kind: new (length: number) => T,
    absent = 0,
  ): T | undefined => {
    if (!pieces.some((piece) => piece[key])) return undefined;
    if (pieces.length === 1) return pieces[0][key] as T;
    const joined = new Kind(size * total);
    joined.fill(absent);
    let first = 0;
    for (const piece of pieces) {
      joined.set(piece[key] ?? [], size * first);
      first += vertexCountOf(piece);
    }
    return joined;
  };
  return {
    positions: join('positions', 3, Float64Array) as Float64Array,
    normals: join('normals', 3, Float32Array),
    uvs: join('uvs', 2, Float32Array),
    tangents: join('tangents', 4, Float32Array),
    colors: join('colors', 4, Uint8Array, 255),
  };
}

function surfaceOf(pieces: readonly Piece[]): Geometry {
  const parts = pieces.map(({ material, indices }) => ({ material, triangles: indices.length / 3 }));
  return { ...joinVertices(pieces), indices: joinIndices(pieces), parts, front: 'counter-clockwise' };
}

function joinIndices(pieces: readonly Piece[]): Uint32Array {
  if (pieces.length === 1) return pieces[0].indices;
  const indices = new Uint32Array(pieces.reduce((sum, piece) => sum + piece.indices.length, 0));
  let written = 0;
  let firstVertex = 0;
  for (const piece of pieces) {
    for (let i = 0; i < piece.indices.length; i++) indices[written++] = firstVertex + piece.indices[i];
    firstVertex += vertexCountOf(piece);
  }
  return indices;
}

/** A cloud has one material, so the colours of several go into its vertices. */
function cloudOf(pieces: readonly Piece[]): Geometry {
  const [{ material }] = pieces;
  const isMixed = pieces.some((piece) => piece.material !== material);
  const vertices = joinVertices(isMixed ? pieces.map(withMaterialColor) : pieces);
  const normals = pieces.every((piece) => piece.normals) ? vertices.normals : undefined;
  return pointCloud({ ...vertices, normals }, isMixed ? { ...material, ...WHITE } : material);
}

function withMaterialColor(piece: Piece): Piece {
  const tint = [...(piece.material?.color ?? [204, 204, 204]), 255] as number[];
  const colors = piece.colors ?? new Uint8Array(4 * vertexCountOf(piece)).fill(255);
  return { ...piece, colors: colors.map((value, at) => Math.round((value * tint[at % 4]) / 255)) };
}
