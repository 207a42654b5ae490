import type { GraphReport } from '../../../gpu/execute.ts';

/** One resource, and the passes that it lives through. */
export interface Lifetime {
  readonly label: string;
  readonly bytes: number;
  readonly transient: boolean;
  /** Indices of passes, ascending. */
  readonly uses: readonly { readonly pass: number; readonly writes: boolean }[];
}

/** A piece of GPU memory, and the resources that take turns in it. */
export interface Allocation {
  readonly bytes: number;
  readonly transient: boolean;
  readonly lifetimes: readonly Lifetime[];
}

/** The memory of a graph: what is transient first, each kind in the order of first use. */
export function allocationsOf({ passes, resources }: GraphReport): Allocation[] {
  const byAllocation = new Map<number, Lifetime[]>();
  for (const [index, { allocation, ...resource }] of resources.entries()) {
    const uses = passes.flatMap(({ reads, writes }, pass) =>
      reads.includes(index) || writes.includes(index) ? [{ pass, writes: writes.includes(index) }] : [],
    );
    byAllocation.set(allocation, [...(byAllocation.get(allocation) ?? []), { ...resource, uses }]);
  }
  return [...byAllocation.values()]
    .map((lifetimes) => ({
      bytes: Math.max(...lifetimes.map(({ bytes }) => bytes)),
      transient: lifetimes[0].transient,
      lifetimes,
    }))
    .sort((a, b) => Number(b.transient) - Number(a.transient));
}

export const totalBytes = (parts: readonly { readonly bytes: number }[]): number =>
  parts.reduce((sum, { bytes }) => sum + bytes, 0);
