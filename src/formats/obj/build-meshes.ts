import type { LineRun } from '../geometry/lines.ts';
import { NumberList } from '../geometry/number-list.ts';
import { gather, type RawMesh, WHITE } from '../geometry/pack-mesh.ts';
import type { triangulate } from '../geometry/triangulate.ts';
import type { FaceRun } from './faces.ts';
import type { ObjMaterial } from './materials.ts';
import type { ObjData, ObjGroup } from './parse-obj.ts';

/** How many vertices at one position are searched for a match. Past that, a duplicate costs less than a search. */
const MAX_SEARCH = 12;
const NONE = -1;

/** Turns groups into indexed meshes, with one vertex for each distinct position, uv and normal. O(corners). */
export class MeshBuilder {
  private readonly colors: Uint8Array | undefined;
  /** For each position, the last vertex made of it. It may be left over from another mesh. */
  private readonly latestVertex: Int32Array;
  // For each vertex of the mesh in hand: what it is made of, and the vertex before it at its position.
  private readonly positionOf = new NumberList(Int32Array);
  private readonly uvOf = new NumberList(Int32Array);
  private readonly normalOf = new NumberList(Int32Array);
  private readonly previousOf = new NumberList(Int32Array);
  // For the face in hand: its triangles as corner numbers, and the vertex of each corner.
  private triangles = new Uint32Array(0);
  private faceVertices = new Uint32Array(0);
  private hasUvs = false;
  private hasNormals = false;
  /** Parts share no vertices, since each has its own texture transform. */
  private firstVertexOfPart = 0;

  constructor(
    private readonly data: ObjData,
    private readonly materials: ReadonlyMap<string, ObjMaterial>,
    /** A file of nothing but triangles needs none. */
    private readonly splitPolygon: typeof triangulate | undefined,
  ) {
    this.colors = vertexColorsOf(data);
    this.latestVertex = new Int32Array(data.positions.length / 3);
  }

  build(group: ObjGroup): RawMesh {
    const { data } = this;
    const allRuns = [...group.runs.values()].flat();
    const isGiven = (corners: Int32Array): boolean =>
      allRuns.some(({ firstCorner, cornerCount }) =>
        corners.subarray(firstCorner, firstCorner + cornerCount).some((index) => index !== NONE),
      );
    const isTextured = [...group.runs.keys()].some((name) => this.materials.get(name)?.material.texture);
    this.hasUvs = isTextured && isGiven(data.cornerUvs);
    this.hasNormals = isGiven(data.cornerNormals);
    for (const list of [this.positionOf, this.uvOf, this.normalOf, this.previousOf]) list.length = 0;

    const indices = new Uint32Array(3 * trianglesIn(allRuns));
    let written = 0;
    const spans = [...group.runs].map(([name, runs]) => {
      const start = this.positionOf.length;
      this.firstVertexOfPart = start;
      for (const run of runs) written = this.addRun(run, indices, written);
      return {
        source: this.materials.get(name),
        triangles: trianglesIn(runs),
        start,
        end: this.positionOf.length,
      };
    });

    const uvs = this.hasUvs ? gather(data.uvs, 2, this.uvOf.view()) : undefined;
    if (uvs)
      for (const { source, start, end } of spans) placeTexture(uvs.subarray(2 * start, 2 * end), source);
    const vertices = this.positionOf.view();
    const isColored = this.colors && vertices.some((position) => data.colors[3 * position] !== NONE);
    return {
      name: group.name,
      positions: gather(data.positions, 3, vertices),
      normals: this.hasNormals ? gather(data.normals, 3, this.normalOf.view()) : undefined,
      uvs,
      colors: this.colors && isColored ? gather(this.colors, 4, vertices) : undefined,
      indices,
      parts: spans.map(({ source, triangles }) => ({
        material: source ? (uvs ? source.material : source.untextured) : isColored ? WHITE : undefined,
        triangles,
      })),
    };
  }

  /** The group's lines, a run for each material. */
  linesOf(group: ObjGroup): LineRun[] {
    const { positions, colors, lines } = this.data;
    return [...(lines.get(group) ?? [])].map(([name, indices]) => ({
      positions,
      indices,
      colors:
        this.colors && indices.some((position) => colors[3 * position] !== NONE) ? this.colors : undefined,
      material: this.materials.get(name)?.untextured,
    }));
  }

  /** Writes the run's triangles at `written`, and returns where they end. */
  private addRun(run: FaceRun, indices: Uint32Array, written: number): number {
    const { positions, faceSizes, cornerPositions } = this.data;
    let corner = run.firstCorner;
    for (let face = run.firstFace; face < run.firstFace + run.faceCount; face++) {
      const size = faceSizes[face];
      if (size === 3) {
        for (let i = 0; i < 3; i++) indices[written++] = this.vertexAt(corner + i);
      } else {
        if (size > this.faceVertices.length) {
          this.faceVertices = new Uint32Array(size);
          this.triangles = new Uint32Array(3 * size);
        }
        const { faceVertices, triangles } = this;
        for (let i = 0; i < size; i++) faceVertices[i] = this.vertexAt(corner + i);
        (this.splitPolygon as typeof triangulate)(positions, cornerPositions, corner, size, triangles);
        for (let i = 0; i < 3 * (size - 2); i++) indices[written++] = faceVertices[triangles[i]];
      }
      corner += size;
    }
    return written;
  }

  private vertexAt(corner: number): number {
    const { data, positionOf, uvOf, normalOf, previousOf, hasUvs, hasNormals } = this;
    const position = data.cornerPositions[corner];
    const uv = hasUvs && corner < data.cornerUvs.length ? data.cornerUvs[corner] : NONE;
    const normal = hasNormals && corner < data.cornerNormals.length ? data.cornerNormals[corner] : NONE;

    let latest = this.latestVertex[position];
    const isCurrent = latest >= this.firstVertexOfPart && latest < positionOf.length;
    if (!isCurrent || positionOf.items[latest] !== position) latest = NONE;
    else if (!hasUvs && !hasNormals) return latest;
    // A corner that lacks the normal that others have gets a vertex of its own, and so the normal of its face.
    if (!hasNormals || normal !== NONE) {
      for (let vertex = latest, tries = 0; vertex !== NONE && tries < MAX_SEARCH; tries++) {
        if (uvOf.items[vertex] === uv && normalOf.items[vertex] === normal) return vertex;
        vertex = previousOf.items[vertex];
      }
    }

    const vertex = positionOf.extend(1);
    positionOf.items[vertex] = position;
    this.latestVertex[position] = vertex;
    if (hasUvs || hasNormals) {
      uvOf.extend(1);
      normalOf.extend(1);
      previousOf.extend(1);
      uvOf.items[vertex] = uv;
      normalOf.items[vertex] = normal;
      previousOf.items[vertex] = latest;
    }
    return vertex;
  }
}

const trianglesIn = (runs: readonly FaceRun[]): number =>
  runs.reduce((sum, run) => sum + run.cornerCount - 2 * run.faceCount, 0);

/** Applies the material's scale and offset, and turns v to run from the top. */
function placeTexture(uvs: Float32Array, source: ObjMaterial | undefined): void {
  const [scaleU, scaleV] = source?.uvScale ?? [1, 1];
  const [offsetU, offsetV] = source?.uvOffset ?? [0, 0];
  for (let at = 0; at < uvs.length; at += 2) {
    uvs[at] = uvs[at] * scaleU + offsetU;
    uvs[at + 1] = 1 - (uvs[at + 1] * scaleV + offsetV);
  }
}

/** RGBA for each position. Files write colours from 0 to 1, to 255, or to 65,535. */
export function vertexColorsOf({ colors }: ObjData): Uint8Array | undefined {
  if (colors.length === 0) return undefined;
  const reaches = (level: number): boolean => colors.some((value) => value >= level);
  const scale = !reaches(2) ? 255 : reaches(256) ? 255 / 65535 : 1;
  const rgba = new Uint8ClampedArray((colors.length / 3) * 4).fill(255);
  for (let at = 0; at < colors.length; at++) {
    if (colors[at] !== NONE) rgba[at + Math.floor(at / 3)] = scale * colors[at];
  }
  return new Uint8Array(rgba.buffer);
}
