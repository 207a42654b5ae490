/** Which records are equal. */
export interface Welding {
  /** For each record, the number of its value, counted in order of first appearance. */
  readonly ids: Uint32Array;
  /** For each value, the first record that has it. */
  readonly firsts: Uint32Array;
}

/** Numbers the distinct records of `stride` words each, in O(words). */
export function weld(words: Uint32Array, stride: number): Welding {
  const count = words.length / stride;
  const mask = (1 << Math.ceil(Math.log2(1.5 * count + 2))) - 1;
  /** One more than the record in each slot, so that 0 is free. */
  const table = new Uint32Array(mask + 1);
  const ids = new Uint32Array(count);
  const firsts = new Uint32Array(count);
  let distinct = 0;
  for (let record = 0; record < count; record++) {
    const start = record * stride;
    let slot = hashWords(words, start, stride) & mask;
    while (table[slot] !== 0 && !equal(words, start, (table[slot] - 1) * stride, stride))
      slot = (slot + 1) & mask;
    if (table[slot] === 0) {
      table[slot] = record + 1;
      firsts[distinct] = record;
      ids[record] = distinct++;
    } else ids[record] = ids[table[slot] - 1];
  }
  return { ids, firsts: firsts.subarray(0, distinct) };
}

/** The table is kept between calls, so it must stay small. */
const MAX_TABLE_LENGTH = 1 << 19;
/** One more than each key's number during a call of `renumber`, and 0 between calls. */
let numbers = new Uint32Array(0);

/** What `weld` gives for single words that are indices into some array. A table takes the place of hashing. */
export function renumber(keys: Uint32Array): Welding {
  let largest = 0;
  for (let i = 0; i < keys.length; i++) if (keys[i] > largest) largest = keys[i];
  if (largest >= MAX_TABLE_LENGTH) return weld(keys, 1);
  if (largest >= numbers.length) numbers = new Uint32Array(2 * largest + 1);
  return renumberWith(numbers, keys);
}

/** The same with the caller's table, which has a 0 for every key before and after. */
export function renumberWith(table: Uint32Array, keys: Uint32Array): Welding {
  const ids = new Uint32Array(keys.length);
  const firsts = new Uint32Array(keys.length);
  let distinct = 0;
  for (let i = 0; i < keys.length; i++) {
    if (table[keys[i]] === 0) {
      firsts[distinct++] = i;
      table[keys[i]] = distinct;
    }
    ids[i] = table[keys[i]] - 1;
  }
  for (let id = 0; id < distinct; id++) table[keys[firsts[id]]] = 0;
  return { ids, firsts: firsts.subarray(0, distinct) };
}

/** The records of `stride` numbers that `rows` names, in that order. */
export function gather<T extends Float32Array | Uint32Array | Uint8Array>(
  values: T,
  rows: ArrayLike<number>,
  stride = 1,
): T {
  const result = new (values.constructor as new (length: number) => T)(rows.length * stride);
  // The two usual cases have loops of their own, since a loop that meets several kinds of array is several times slower.
  if (stride === 1 && values instanceof Uint32Array) gatherWords(values, rows, result as Uint32Array);
  else if (stride === 3 && values instanceof Float32Array) gatherPoints(values, rows, result as Float32Array);
  else
    for (let row = 0, to = 0; row < rows.length; row++)
      for (let from = rows[row] * stride, end = to + stride; to < end; ) result[to++] = values[from++];
  return result;
}

function gatherWords(values: Uint32Array, rows: ArrayLike<number>, result: Uint32Array): void {
  for (let row = 0; row < result.length; row++) result[row] = values[rows[row]];
}

function gatherPoints(values: Float32Array, rows: ArrayLike<number>, result: Float32Array): void {
  for (let row = 0, to = 0; to < result.length; row++, to += 3) {
    const from = 3 * rows[row];
    result[to] = values[from];
    result[to + 1] = values[from + 1];
    result[to + 2] = values[from + 2];
  }
}

/** Arrays of one kind, end to end. */
export function concatenate<T extends Float32Array | Uint32Array>(
  Kind: new (length: number) => T,
  arrays: readonly T[],
): T {
  const result = new Kind(arrays.reduce((sum, array) => sum + array.length, 0));
  let offset = 0;
  for (const array of arrays) {
    result.set(array, offset);
    offset += array.length;
  }
  return result;
}

/** 0, 1, 2 and so on. */
export function sequence(length: number): Uint32Array {
  const numbers = new Uint32Array(length);
  for (let i = 0; i < length; i++) numbers[i] = i;
  return numbers;
}

/** A counting sort: the items with key `k` are `items[starts[k]]` up to `items[starts[k + 1]]`. */
export function bucket(keys: Uint32Array, keyCount: number): { starts: Uint32Array; items: Uint32Array } {
  const starts = new Uint32Array(keyCount + 1);
  for (let item = 0; item < keys.length; item++) starts[keys[item] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const items = new Uint32Array(keys.length);
  for (let item = 0; item < keys.length; item++) items[next[keys[item]]++] = item;
  return { starts, items };
}

/** Union-find. */
export class DisjointSets {
  private readonly parents: Uint32Array;

  constructor(count: number) {
    this.parents = sequence(count);
  }

  /** The member that stands for the set of this one. */
  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) {
      parents[member] = parents[parents[member]];
      member = parents[member];
    }
    return member;
  }

  /** The set of `kept` takes in that of `other`. */
  join(kept: number, other: number): void {
    this.parents[this.find(other)] = this.find(kept);
  }
}

export function hashWords(words: Uint32Array, start: number, stride: number): number {
  let state = 0;
  for (let i = 0; i < stride; i++) {
    state = Math.imul(state ^ words[start + i], 0x9e3779b1);
    state ^= state >>> 15;
  }
  state = Math.imul(state, 0x85ebca6b);
  return state ^ (state >>> 13);
}

function equal(words: Uint32Array, a: number, b: number, stride: number): boolean {
  for (let i = 0; i < stride; i++) if (words[a + i] !== words[b + i]) return false;
  return true;
}
