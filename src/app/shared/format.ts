const WHOLE = new Intl.NumberFormat('en');
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** 12,345 */
export const formatCount = (count: number): string => WHOLE.format(Math.round(count));

/** 12.3K */
export const formatCompact = (count: number): string => COMPACT.format(count);

/** 1 object, 12,345 objects */
export const countOf = (count: number, noun: string, format = formatCount): string =>
  `${format(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Three digits or so: 0.12 ms, 12.3 ms, 123 ms. */
export const formatMs = (ms: number): string => `${ms.toFixed(ms < 1 ? 2 : ms < 100 ? 1 : 0)} ms`;

export function formatBytes(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB'];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  const amount = bytes / 1024 ** power;
  return `${amount.toFixed(power > 0 && amount < 100 ? 1 : 0)} ${units[power]}`;
}
