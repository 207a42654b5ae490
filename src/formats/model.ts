import type { CameraPose } from '../scene/camera.ts';
import type { Cell, Portal } from '../scene/cells.ts';
import type { MeshData } from '../scene/mesh.ts';
import type { Georeference } from '../scene/model.ts';
import type { Details } from '../scene/properties.ts';
import type { ObjectStyle } from '../scene/scene-object.ts';
import type { Vec3 } from '../scene/vector.ts';
import type { ReadContext } from './read-context.ts';

/** A file in memory. */
export interface ModelFile {
  /** Within the folder, archive or site that it came from, with `/` between folders. */
  readonly path: string;
  /** The last part of the path, for messages. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** An object as a reader gives it: plain data, so that it can leave a worker. */
export interface ModelObject extends Details {
  readonly name: string;
  /** The number of the node that it lies in. Without one, it lies directly in the model. */
  readonly parent?: number;
  /** Objects that hold the same value are instances. */
  readonly mesh: MeshData;
  /** What was subtracted from the mesh's positions to keep them precise. */
  readonly origin?: Vec3;
  /** 16 numbers for each copy, column by column. Without them there is one copy, where the file has it. */
  readonly matrices?: Float64Array;
  /** Its box becomes a cell or a portal, and it is not drawn. */
  readonly role?: 'cell' | 'portal';
  /** It is in the scene, but not shown at first. */
  readonly isHidden?: boolean;
  readonly style?: ObjectStyle;
}

export const IDENTITY = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);

/** A node of a model's tree. A file's nodes are numbered from 0 across its batches, each after its parent. */
export interface ModelNode extends Details {
  readonly name: string;
  /** Without one, it lies directly in the model. */
  readonly parent?: number;
  /** Of a storey: the height of its floor along the file's up axis. */
  readonly elevation?: number;
}

/** The axis that points up in a file. */
export type UpAxis = 'y' | 'z';

/** What a file says about itself as a whole. */
export interface ModelHeader extends Details {
  /** `readFile` fills in the file's name. */
  readonly name?: string;
  /** A load's own `up` overrules it. */
  readonly up?: UpAxis;
  /** 1000 for millimetres. */
  readonly unitsPerMeter?: number;
  /** From the coordinates of the batches, before they are turned upright. */
  readonly georeference?: Georeference;
  /** These become the scene's, if the file is its first and is not turned. */
  readonly camera?: CameraPose;
  readonly cameraPath?: readonly CameraPose[];
}

/**
 * The next objects of a model, in file order. They may share meshes, materials and property sets with earlier
 * batches, and lie in the nodes of this batch or of earlier ones.
 */
export interface ModelBatch {
  /** Only in the first batch of a file. It begins a new model. */
  readonly header?: ModelHeader;
  readonly nodes?: readonly ModelNode[];
  readonly cells?: readonly Cell[];
  readonly portals?: readonly Portal[];
  readonly objects: readonly ModelObject[];
}

/**
 * Turns one format into batches, and yields each as soon as it is ready. A batch's arrays may move to another
 * thread, so a reader can use a yielded mesh or material in later objects, but must not read its arrays again.
 */
export type Reader = (file: ModelFile, context: ReadContext) => AsyncIterable<ModelBatch>;

/** For a format whose objects are all ready at the same time. */
export type WholeFileReader = (file: ModelFile, context: ReadContext) => WholeFile | Promise<WholeFile>;

type WholeFile = ModelObject[] | ModelBatch;

export const inOneBatch = (read: WholeFileReader): Reader =>
  async function* (file, context) {
    const whole = await read(file, context);
    yield Array.isArray(whole) ? { objects: whole } : whole;
  };

/** Whether `cell-names.ts` may give an object of this name a role. */
export const mayNameCell = (name: string): boolean => /^(cell|portal)_/.test(name);

/** A batch as smaller ones, of which the first has all but the objects. */
export function* inPieces({ objects, ...rest }: ModelBatch, size: number): Iterable<ModelBatch> {
  for (let first = 0; first === 0 || first < objects.length; first += size)
    yield { ...(first === 0 && rest), objects: objects.slice(first, first + size) };
}
