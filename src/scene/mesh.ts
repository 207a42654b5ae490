import { checkArgument } from '../errors.ts';
import { type Bounds, boundsOfPoints, boundsOfVertices, unionOf } from './bounds.ts';
import { type Check, checkedVertices } from './checked-vertices.ts';
import { toRgb } from './color.ts';
import { DEFAULT_COLOR } from './default-color.ts';
import type { LineData, Lines } from './lines.ts';
import { createMaterial, type Material, type MaterialData } from './material.ts';
import type { PackedMesh } from './packed-mesh.ts';
import { createHeightField, type HeightField, type HeightFieldData } from './terrain/height-field.ts';

/**
 * Which side of a triangle shows. `auto` shows both, but skips the back faces of a closed surface
 * seen from outside, where they cannot be seen anyway.
 */
export type FrontFace = 'auto' | 'counter-clockwise' | 'clockwise' | 'two-sided';

/** Geometry as a program supplies it. Typed arrays of the kinds in `Mesh` are kept, not copied. */
export interface MeshData {
  readonly name?: string;
  /** x, y, z for each vertex. */
  readonly positions: ArrayLike<number>;
  /** Three vertices for each triangle. Without them, vertices are taken in order. */
  readonly indices?: ArrayLike<number>;
  /** x, y, z for each vertex. Without them, faces are smooth except across sharp creases. */
  readonly normals?: ArrayLike<number>;
  /** u, v for each vertex, from the top left. */
  readonly uvs?: ArrayLike<number>;
  /**
   * For a normal texture: x, y, z and handedness (1 or -1) for each vertex, as in glTF. Without them, or where they
   * are zero, they follow from `uvs`.
   */
  readonly tangents?: ArrayLike<number>;
  /** Display r, g, b and a for each vertex, from 0 to 255. They multiply the material. */
  readonly colors?: ArrayLike<number>;
  readonly material?: MaterialData;
  /** In place of `material`: consecutive runs of triangles, each with its own. */
  readonly parts?: readonly { readonly material?: MaterialData; readonly triangles: number }[];
  readonly front?: FrontFace;
  /** Makes a point cloud: each vertex is a disc. A radius of 0 is chosen from the spacing of the points. */
  readonly pointRadius?: number;
  /**
   * Coarser versions, finest first, in place of automatic ones. `error` is in the mesh's units; it is measured if
   * left out. A level that names no material takes the mesh's first.
   */
  readonly levels?: readonly { readonly mesh: MeshData; readonly error?: number }[];
  /** Lines, with vertices of their own. A mesh of nothing else has `positions: []`. */
  readonly lines?: LineData;
  /** In place of vertices and triangles. `terrainMesh` fills it in. */
  readonly heightField?: HeightFieldData;
  /** @internal In place of vertices and triangles: where they lie in a pack. */
  readonly packed?: PackedMesh;
  /** @internal From a worker that has checked these arrays, so that the page's thread need not read them. */
  readonly checkedBounds?: Bounds;
}

export interface MeshPart {
  readonly material: Material;
  readonly triangles: number;
}

/** Checked geometry, never changed once made. Objects that share a mesh are instances of it. */
export interface Mesh extends MeshData {
  readonly name: string;
  readonly positions: Float32Array;
  /** Empty for a point cloud and for terrain. */
  readonly indices: Uint32Array;
  readonly normals?: Float32Array;
  readonly uvs?: Float32Array;
  readonly tangents?: Float32Array;
  readonly colors?: Uint8Array;
  readonly parts: readonly MeshPart[];
  readonly front: FrontFace;
  readonly levels?: readonly { readonly mesh: Mesh; readonly error?: number }[];
  readonly lines?: Lines;
  readonly heightField?: HeightField;
  /** Of the vertices in use, those of lines included. */
  readonly bounds: Bounds;
}

const FRONT_FACES: readonly FrontFace[] = ['auto', 'counter-clockwise', 'clockwise', 'two-sided'];

/** At full detail. */
export const triangleCount = (mesh: Mesh): number =>
  (mesh.heightField ?? mesh.packed)?.triangleCount ?? mesh.indices.length / 3;

/** Checks geometry and fills in its defaults, in O(vertices + triangles). */
export function createMesh(data: MeshData): Mesh {
  const name = data?.name ?? '';
  const check = (condition: boolean, reason: string): void =>
    checkArgument(condition, `${name ? `Mesh "${name}"` : 'A mesh'} ${reason}.`);

  const vertices = checkedVertices(data, check, data?.checkedBounds !== undefined);
  const { positions, attribute } = vertices;

  const isCloud = data.pointRadius !== undefined;
  check((data.pointRadius ?? 0) >= 0, 'has a negative pointRadius');
  const indices = vertices.indices(isCloud ? [] : data.indices);
  check(indices.length % 3 === 0, `has ${indices.length} corners, which do not make whole triangles`);

  const parts = data.parts ?? [{ material: data.material, triangles: indices.length / 3 }];
  const covered = parts.reduce((sum, part) => sum + part.triangles, 0);
  check(
    parts.length > 0 && covered === indices.length / 3,
    `has ${indices.length / 3} triangles, but parts for ${covered}`,
  );
  const front = data.front ?? 'auto';
  check(FRONT_FACES.includes(front), `has the front "${front}", not one of ${FRONT_FACES.join(', ')}`);

  check(!data.heightField || positions.length === 0, 'has both vertices and a height field');
  const heightField = data.heightField && createHeightField(data.heightField);
  const lines =
    data.lines &&
    createLines(data.lines, (holds, reason) => check(holds, `has a set of lines that ${reason}`));
  const own =
    data.checkedBounds ?? heightField?.bounds ?? boundsOfVertices(positions, isCloud ? undefined : indices);
  const hasOnlyLines = !heightField && (isCloud ? positions : indices).length === 0;
  const ofLines = lines && boundsOfPoints(lines.positions, lines.indices);

  return {
    name,
    positions,
    indices,
    normals: data.normals && attribute<Float32Array>('normals', 3, Float32Array),
    uvs: data.uvs && attribute<Float32Array>('uvs', 2, Float32Array),
    tangents: data.tangents && attribute<Float32Array>('tangents', 4, Float32Array),
    colors: data.colors && attribute<Uint8Array>('colors', 4, Uint8Array),
    parts: parts.map((part) => ({ material: createMaterial(part.material), triangles: part.triangles })),
    front,
    pointRadius: data.pointRadius,
    levels: data.levels?.map(({ mesh, error }) => ({
      mesh: createMesh({
        ...mesh,
        material: mesh?.material ?? parts[0].material,
        front: mesh?.front ?? front,
      }),
      error,
    })),
    lines,
    heightField,
    ...(data.packed && { packed: data.packed }),
    bounds: data.packed?.bounds ?? (ofLines ? (hasOnlyLines ? ofLines : unionOf(own, ofLines)) : own),
  };
}

function createLines(data: LineData, check: Check): Lines | undefined {
  const { positions, attribute, indices: indicesOf } = checkedVertices(data, check);
  const indices = indicesOf(data.indices);
  check(indices.length % 2 === 0, `has ${indices.length} ends, which do not make whole segments`);
  const colors = data.colors && attribute<Uint8Array>('colors', 4, Uint8Array);
  const color = toRgb(data.color ?? (colors ? [255, 255, 255] : DEFAULT_COLOR));
  return indices.length > 0 ? { positions, indices, colors, color } : undefined;
}
