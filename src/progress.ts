/** How far a long job has come. */
export interface Progress {
  /** What is being done, for people: "Parsing office.obj". */
  readonly stage: string;
  /** Of this stage, from 0 to 1. */
  readonly fraction: number;
}

/** Options of every long job. */
export interface JobOptions {
  readonly onProgress?: (progress: Progress) => void;
  /** Aborting rejects the job with the code `cancelled`. */
  readonly signal?: AbortSignal;
}
