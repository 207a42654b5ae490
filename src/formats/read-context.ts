import { type ErrorOrigin, throwIfCancelled } from '../errors.ts';
import type { JobOptions } from '../progress.ts';
import type { ElevationOptions } from './dem/options.ts';
import { candidatePaths, fileAt, whyMissing } from './files/paths.ts';
import { readInAnyCase, type SideFiles } from './files/side-files.ts';
import { checkLimit } from './limits.ts';
import type { ModelFile } from './model.ts';

const MAX_WARNINGS = 200;

/** A kind of side file. A file is only taken, and only counts as the model's own, if it looks like its kind. */
export interface SideFileKind {
  /** For messages: "texture". */
  readonly noun: string;
  readonly accepts: (bytes: Uint8Array) => boolean;
  /** What is said of a file that it does not accept: "defines no materials". */
  readonly otherwise: string;
}

/** The options of a load that reach a reader. */
export interface ReaderOptions extends JobOptions {
  /** For elevation files. */
  readonly elevation?: ElevationOptions;
}

/** What a reader needs from the outside: side files, and somewhere to send warnings and progress. */
export class ReadContext {
  /** For each side file that was used, the path that was asked for and the path that it has. */
  readonly usedFiles = new Map<string, string>();
  private lookups = 0;
  private bytesRead = 0;

  constructor(
    private readonly sideFiles: SideFiles,
    private readonly job: ReaderOptions = {},
    /** What all the files of one load add to. */
    readonly shared = { warnings: new Set<string>(), unzippedBytes: 0 },
    /** How many archives the files lie inside. */
    readonly archiveDepth = 0,
  ) {}

  get elevation(): ElevationOptions | undefined {
    return this.job.elevation;
  }

  get warnings(): string[] {
    return [...this.shared.warnings];
  }

  /** The context for the files inside an archive. */
  inside(archive: SideFiles): ReadContext {
    return new ReadContext(archive, this.job, this.shared, this.archiveDepth + 1);
  }

  /** Notes something that was skipped or repaired. The same note is kept once. */
  warn(text: string, { file, line }: ErrorOrigin): void {
    const note = `${line === undefined ? file : `${file}:${line}`}: ${text}`;
    const { warnings } = this.shared;
    warnings.add(warnings.size < MAX_WARNINGS ? note : 'Further warnings are left out.');
  }

  /** Reports progress, and stops the load if it was cancelled. */
  progress(stage: string, fraction: number): void {
    this.job.onProgress?.({ stage, fraction });
    throwIfCancelled(this.job.signal);
  }

  /** The file that `referrer` names, or a sentence that says why there is none. */
  async findSideFile(
    reference: string,
    referrer: ModelFile,
    kind: SideFileKind,
  ): Promise<ModelFile | string> {
    checkLimit('side files', ++this.lookups, { file: referrer.name });
    let problem = whyMissing(reference, referrer.path);
    for (const path of candidatePaths(reference, referrer.path)) {
      throwIfCancelled(this.job.signal);
      const found = await readInAnyCase(this.sideFiles, path);
      if (!found) continue;
      this.bytesRead += found.bytes.length;
      checkLimit('bytes of side files', this.bytesRead, { file: referrer.name });
      if (kind.accepts(found.bytes)) {
        this.usedFiles.set(path, found.path);
        return fileAt(found.path, found.bytes);
      }
      problem = kind.otherwise;
    }
    return `The ${kind.noun} ${quote(reference)} ${problem}.`;
  }
}

/** Text from a file, made fit for a message: short, and with nothing that a terminal would act on. */
export function quote(text: string): string {
  const printable = text.replace(/\p{Cc}/gu, '\uFFFD');
  return `"${printable.length > 120 ? `${printable.slice(0, 120)}…` : printable}"`;
}

/** "1 face", "2 faces". */
export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
