import type { MaterialData } from '../../scene/material.ts';
import { BadFaces } from '../geometry/bad-faces.ts';
import { gatherVertices, sequence, type Vertices, WHITE } from '../geometry/pack-mesh.ts';
import { checkLimit } from '../limits.ts';
import type { Accessors } from './accessors.ts';
import type { GltfFile } from './container.ts';
import { displayByte, type MappedMaterial, type UvMapping, withoutTextures } from './materials.ts';
import { applyPose, type Pose } from './pose.ts';
import type { GltfPrimitive } from './schema.ts';
import { isUnrolled, shapeOf, unroll } from './topology.ts';

/** A primitive with only the vertices that it uses. */
export interface Piece extends Vertices {
  /** Three for each triangle, two for each line, or one for each point. */
  readonly indices: Uint32Array;
  readonly material: MaterialData | undefined;
}

/** What a corner counts as, against what a load may claim: its position. */
const CORNER_BYTES = 12;
/** The attributes that a primitive can do without, and how many numbers an element of each may have. */
const DISPENSABLE_SIZES = new Map([
  ['NORMAL', [3]],
  ['TANGENT', [4]],
  ['TEXCOORD', [2]],
  ['COLOR', [3, 4]],
]);

/** Reads the primitives of one file, and keeps their sum within the limits. */
export class PrimitiveReader {
  private vertexCount = 0;
  private cornerCount = 0;
  private readonly badFaces = new BadFaces();
  /** For each vertex of the accessor in hand, 1 + its place in the piece. All 0 between primitives. */
  private places = new Uint32Array(0);

  constructor(
    private readonly gltf: GltfFile,
    private readonly accessors: Accessors,
    private readonly materials: ReadonlyMap<number, MappedMaterial>,
  ) {}

  read(primitive: GltfPrimitive, pose: Pose): Piece {
    const { accessors, gltf } = this;
    const { mode } = primitive;
    const origin = { file: gltf.file.name };
    const available = accessors.count(primitive.attributes.POSITION);
    checkLimit('vertices', available, origin);
    const ordered = primitive.indices === undefined ? available : accessors.count(primitive.indices);
    // Any number of primitives, and of poses of each, may share the same accessors.
    const claim = CORNER_BYTES * ordered * (isUnrolled(mode) ? 3 : 1);
    gltf.context.claim(
      claim,
      `accessors.${primitive.indices ?? primitive.attributes.POSITION}: Its ${ordered} corners`,
      origin,
    );
    const order = this.orderOf(primitive, available);
    const unrolled = unroll(mode, order);
    if (unrolled.length < order.length) gltf.warn('Skipped vertices that make no whole triangle or line.');
    const listed = this.withoutBadIndices(unrolled, primitive, available);
    this.cornerCount += listed.length;
    checkLimit('triangles', Math.ceil(this.cornerCount / 3), origin);
    const { indices, elements } = this.compact(listed, available);

    const attributes = this.attributesFor(elements, primitive);
    const isSurface = shapeOf(mode) === 'surface';
    const { material, mapping } = this.materials.get(primitive.material ?? -1) ?? {};
    const uvAccessor = mapping && isSurface ? attributes[`TEXCOORD_${mapping.texCoord}`] : undefined;
    const vertices: Vertices = {
      positions: accessors.floats(attributes.POSITION, 3, Float64Array, elements),
      normals:
        'NORMAL' in attributes ? accessors.floats(attributes.NORMAL, 3, Float32Array, elements) : undefined,
      uvs:
        mapping && uvAccessor !== undefined
          ? mapped(accessors.floats(uvAccessor, 2, Float32Array, elements), mapping)
          : undefined,
      // glTF ignores tangents that have no normals beside them.
      tangents:
        material?.normalTexture && 'NORMAL' in attributes && 'TANGENT' in attributes
          ? accessors.floats(attributes.TANGENT, 4, Float32Array, elements)
          : undefined,
      colors: 'COLOR_0' in attributes ? this.colorsOf(attributes.COLOR_0, elements) : undefined,
    };
    applyPose(vertices, primitive, elements, pose, accessors);

    const lacksUvs = mapping !== undefined && !vertices.uvs;
    if (lacksUvs) gltf.warn('Skipped the textures of primitives that have no texture coordinates.');
    const shown = lacksUvs ? withoutTextures(material) : material;
    this.countVertices(elements.length);
    return { ...vertices, indices, material: shown ?? (vertices.colors && WHITE) };
  }

  /** Gives each corner a vertex of its own with a zero normal, which packing replaces by that of its face. */
  flatShaded({ indices, material, ...vertices }: Piece): Piece {
    this.countVertices(indices.length - vertices.positions.length / 3);
    return {
      ...gatherVertices(vertices, indices),
      normals: new Float32Array(3 * indices.length),
      indices: sequence(indices.length),
      material,
    };
  }

  private countVertices(added: number): void {
    this.vertexCount += added;
    checkLimit('vertices', this.vertexCount, { file: this.gltf.file.name });
  }

  /** Leaves out the normals, colours and the like that are of the wrong type, or too few for these vertices. */
  private attributesFor(elements: Uint32Array, { attributes }: GltfPrimitive): GltfPrimitive['attributes'] {
    const { accessors } = this;
    const needed = elements.reduce((most, element) => Math.max(most, element + 1), 0);
    const fits = ([name, accessor]: [string, number]): boolean => {
      const sizes = DISPENSABLE_SIZES.get(name.replace(/_\d+$/, ''));
      if (!sizes || (sizes.includes(accessors.size(accessor)) && accessors.count(accessor) >= needed))
        return true;
      this.gltf.warn(`Skipped ${name} attributes that do not fit their vertices.`);
      return false;
    };
    return Object.fromEntries(Object.entries(attributes).filter(fits));
  }

  private orderOf({ indices }: GltfPrimitive, available: number): Uint32Array {
    if (indices === undefined) return sequence(available);
    const stored = this.accessors.stored(indices);
    if (stored instanceof Uint32Array || stored instanceof Uint16Array) return new Uint32Array(stored);
    const order = new Uint32Array(stored.length);
    for (let i = 0; i < stored.length; i++) order[i] = stored[i] === stored[i] >>> 0 ? stored[i] : available;
    return order;
  }

  /** Leaves out each triangle, line or point that has an index out of range. */
  private withoutBadIndices(
    listed: Uint32Array,
    { indices, mode }: GltfPrimitive,
    available: number,
  ): Uint32Array {
    let first = 0;
    while (first < listed.length && listed[first] < available) first++;
    if (first === listed.length) return listed;
    const size = { surface: 3, lines: 2, points: 1 }[shapeOf(mode)];
    const reason = `accessors.${indices}: The index ${listed[first]} is out of range: there are ${available} vertices.`;
    let kept = 0;
    for (let at = 0; at < listed.length; at += size) {
      const corners = listed.subarray(at, at + size);
      if (corners.some((index) => index >= available))
        this.badFaces.add(reason, { file: this.gltf.file.name });
      else {
        listed.set(corners, kept);
        kept += size;
      }
    }
    return listed.subarray(0, kept);
  }

  /** To be called once every primitive has been read. */
  finish(): void {
    this.badFaces.report(this.cornerCount > 0, this.gltf.context);
  }

  /** Numbers the vertices in use from 0. Many primitives may share one huge accessor, so this is O(indices). */
  private compact(listed: Uint32Array, available: number): { indices: Uint32Array; elements: Uint32Array } {
    if (this.places.length < available) this.places = new Uint32Array(available);
    const { places } = this;
    const indices = new Uint32Array(listed.length);
    const elements = new Uint32Array(Math.min(available, listed.length));
    let count = 0;
    for (let i = 0; i < listed.length; i++) {
      if (places[listed[i]] === 0) {
        elements[count] = listed[i];
        places[listed[i]] = ++count;
      }
      indices[i] = places[listed[i]] - 1;
    }
    for (let i = 0; i < count; i++) places[elements[i]] = 0;
    return { indices, elements: elements.subarray(0, count) };
  }

  private colorsOf(accessor: number, elements: Uint32Array): Uint8Array {
    const size = this.accessors.size(accessor) === 4 ? 4 : 3;
    const linear = this.accessors.floats(accessor, size, Float32Array, elements);
    const rgba = new Uint8ClampedArray(4 * elements.length).fill(255);
    for (let vertex = 0; vertex < elements.length; vertex++) {
      for (let channel = 0; channel < size; channel++) {
        const value = linear[size * vertex + channel];
        rgba[4 * vertex + channel] = channel === 3 ? 255 * value : displayByte(value);
      }
    }
    return new Uint8Array(rgba.buffer);
  }
}

function mapped(uvs: Float32Array, { transform: [a, b, c, d, e, f] }: UvMapping): Float32Array {
  for (let at = 0; at < uvs.length; at += 2) {
    const [u, v] = [uvs[at], uvs[at + 1]];
    uvs[at] = a * u + c * v + e;
    uvs[at + 1] = b * u + d * v + f;
  }
  return uvs;
}
