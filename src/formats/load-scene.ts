/**
 * Loading a model. A worker fetches the bytes (`read-source.ts`), finds their format (`registry.ts`) and runs its
 * `Reader`, which yields `ModelBatch`es of plain data. This thread adds each batch to the scene as it arrives
 * (`assemble-scene.ts`).
 */

import { checkArgument, PellucidError, throwIfCancelled } from '../errors.ts';
import type { Model } from '../scene/model.ts';
import { Scene } from '../scene/scene.ts';
import { runJob, type WorkerJob } from '../scene/worker-job.ts';
import { yieldIfDue } from '../time-slices.ts';
import { checkUpAxis, SceneAssembler } from './assemble-scene.ts';
import { inPieces, type ModelBatch } from './model.ts';
import { packIn } from './pack/pack-source.ts';
import type { ReadOptions } from './read-scene.ts';
import type { Source } from './read-source.ts';

/** A URL, the name of a built-in scene such as `scene:office`, one or several files, or bytes. */
export type SceneInput = string | URL | Blob | Iterable<File> | ArrayBuffer | ArrayBufferView;

export interface LoadOptions extends ReadOptions {
  /** The file's name, which tells its format and appears in messages. Among several files, the one to open. */
  readonly name?: string;
  /** @internal Is given the scene each time that objects have been added to it. */
  readonly onObjects?: (scene: Scene) => void;
}

/** Objects that are added between two looks at the clock. */
const OBJECTS_PER_STEP = 16;

const READING: WorkerJob<Source, string[], ModelBatch> = {
  startWorker: () => new Worker(new URL('./read.worker.ts', import.meta.url), { type: 'module' }),
  load: async () => (await import('./read-source.ts')).readSource,
};

/** Opens a model, off the main thread where that is possible. What was skipped is in the scene's `warnings`. */
export async function loadScene(input: SceneInput, options: LoadOptions = {}): Promise<Scene> {
  checkUpAxis(options.up);
  throwIfCancelled(options.signal);
  if (isBuiltin(input)) {
    const { builtinScene } = await import('../scene/builtin/index.ts');
    const scene = await builtinScene(String(input));
    throwIfCancelled(options.signal);
    return scene;
  }
  const scene = new Scene();
  await loadModel(scene, input, options);
  return scene;
}

/** The body of `scene.load`. */
export async function loadModel(scene: Scene, input: SceneInput, options: LoadOptions = {}): Promise<Model> {
  const assembler = new SceneAssembler(scene, options.up);
  scene.pendingLoads++;
  try {
    if (isBuiltin(input)) return assembler.copy(String(input), await loadScene(input, options));
    const source = { ...sourceOf(input, options.name), elevation: options.elevation };
    const pack = packIn(source);
    const packed = pack && (await (await import('./pack/read-pack.ts')).addPack(assembler, pack, options));
    if (packed) return packed;
    return assembler.finish(await readInto(assembler, source, options, () => options.onObjects?.(scene)));
  } catch (error) {
    assembler.undo();
    throw error;
  } finally {
    scene.pendingLoads--;
    scene.notify('tree');
  }
}

/** Adds each batch as it arrives, in slices of time. Returns the reader's warnings. */
async function readInto(
  assembler: SceneAssembler,
  source: Source,
  { signal, onProgress }: LoadOptions,
  onAdded: () => void,
): Promise<string[]> {
  const add = async (batch: ModelBatch): Promise<void> => {
    for (const piece of inPieces(batch, OBJECTS_PER_STEP)) {
      await yieldIfDue();
      throwIfCancelled(signal);
      assembler.add(piece);
    }
    onAdded();
  };
  const refused = new AbortController();
  let queue: Promise<void> | undefined;
  const enqueue = (step: () => unknown): void => {
    const done = Promise.resolve(queue)
      .then(step)
      .then(() => {
        if (queue === done) queue = undefined;
      });
    done.catch(() => refused.abort());
    queue = done;
  };
  const warnings = await runJob(READING, source, {
    signal: signal ? AbortSignal.any([signal, refused.signal]) : refused.signal,
    // Progress does not overtake the objects that it counts.
    onProgress: (progress) => (queue ? enqueue(() => onProgress?.(progress)) : onProgress?.(progress)),
    onPart: (batch) => enqueue(() => add(batch)),
  }).finally(() => queue);
  throwIfCancelled(signal);
  return warnings;
}

const isBuiltin = (input: SceneInput): boolean =>
  (typeof input === 'string' || input instanceof URL) && String(input).startsWith('scene:');

function sourceOf(input: SceneInput, name: string | undefined): Source {
  if (typeof input === 'string' || input instanceof URL) return { url: absoluteUrl(input), name };
  if (input instanceof ArrayBuffer) return { bytes: new Uint8Array(input), name };
  if (ArrayBuffer.isView(input))
    return { bytes: new Uint8Array(input.buffer, input.byteOffset, input.byteLength), name };
  if (input instanceof Blob) return { files: new Map([[name ?? (input as File).name ?? 'model', input]]) };

  const files = input?.[Symbol.iterator] ? [...input] : [];
  checkArgument(
    files.length > 0 && files.every((file) => file instanceof File),
    'loadScene takes a URL, a File, a list of one or more Files, or bytes.',
  );
  return { files: new Map(files.map((file) => [file.webkitRelativePath || file.name, file])), name };
}

/** A worker would take a relative URL from its own script, not from the page. */
function absoluteUrl(url: string | URL): string {
  checkArgument(url !== '', 'The URL is empty.');
  try {
    return new URL(url, globalThis.document?.baseURI ?? globalThis.location?.href).href;
  } catch (cause) {
    const reason = `"${url}" is not a URL. Outside a page, pass a full URL or the file's bytes.`;
    throw new PellucidError('invalid-argument', reason, { cause });
  }
}
