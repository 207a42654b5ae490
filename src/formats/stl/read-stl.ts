import { PellucidError } from '../../errors.ts';
import { hasMagic, viewOf } from '../bytes.ts';
import { withCellRoles } from '../cell-names.ts';
import { stemOf } from '../files/paths.ts';
import { BadFaces } from '../geometry/bad-faces.ts';
import { originOfModel, survey } from '../geometry/local-origin.ts';
import { NumberList } from '../geometry/number-list.ts';
import { materialUnder, packMesh, sequence } from '../geometry/pack-mesh.ts';
import { checkLimit } from '../limits.ts';
import type { ModelFile, ModelObject } from '../model.ts';
import { counted, quote, type ReadContext } from '../read-context.ts';
import { looksLikeText, narrowText } from '../text/encoding.ts';
import { Scanner } from '../text/scanner.ts';
import { FACET_BYTES, facetCountOf, HEADER_BYTES, isWholeBinaryStl } from './layout.ts';

interface Solids {
  /** Nine numbers for each triangle. */
  readonly positions: Float64Array;
  readonly colors?: Uint8Array;
  /** Each solid's name, and its range in `positions`. */
  readonly solids: readonly { readonly name: string; readonly start: number; readonly end: number }[];
}

const PROGRESS_STEP_FACETS = 1 << 15;

/** STL of both kinds: one object for each solid. Facet normals are often wrong, so they are not used. */
export function readStl(file: ModelFile, context: ReadContext): ModelObject[] {
  // Binary files may start with "solid" too, so the first word settles nothing.
  const isText = !isWholeBinaryStl(file.bytes) && looksLikeText(file.bytes);
  const { positions, colors, solids } = isText ? parseText(file, context) : parseBinary(file, context);
  const origin = originOfModel(survey(positions).bounds);
  const warn = (text: string): void => context.warn(text, { file: file.name });
  const objects = solids.flatMap(({ name, start, end }) => {
    const triangles = (end - start) / 9;
    const raw = {
      name: name || stemOf(file.name),
      positions: positions.subarray(start, end),
      colors,
      indices: sequence(3 * triangles),
      parts: [{ material: materialUnder(colors), triangles }],
    };
    const packed = packMesh(raw, warn, origin);
    return packed ? [{ name: raw.name, ...packed }] : [];
  });
  return withCellRoles(objects, warn);
}

function parseText(file: ModelFile, context: ReadContext): Solids {
  const text = new Scanner(narrowText(file.bytes), file.name);
  const positions = new NumberList(Float64Array);
  const solids: Solids['solids'][number][] = [];
  const accept = (keyword: string): boolean => text.hasMoreInFile() && text.accept(keyword);
  const expect = (keyword: string): void => {
    if (accept(keyword)) return;
    const { offset } = text;
    const found = text.word();
    const reason = text.done ? 'The file is cut off.' : `Expected "${keyword}", but found ${quote(found)}.`;
    text.offset = offset;
    text.fail(reason);
  };

  const bad = new BadFaces();
  const readFacet = (): void => {
    const start = positions.length;
    try {
      // The normal is not used, so it may be missing or anything at all.
      while (text.hasMore() && !text.accept('outer')) text.skipWord();
      accept('outer');
      expect('loop');
      for (let corner = 0; corner < 3; corner++) {
        expect('vertex');
        const at = positions.extend(3);
        for (let axis = 0; axis < 3; axis++) positions.items[at + axis] = text.number();
      }
      expect('endloop');
      expect('endfacet');
    } catch (error) {
      if (!(error instanceof PellucidError)) throw error;
      positions.length = start;
      bad.add(error.reason, { file: file.name, line: error.line });
      if (!skipToNextFacet(text)) throw error;
    }
  };

  if (!accept('solid')) text.fail('This is not an STL file: it is text, but does not start with "solid".');
  for (;;) {
    const name = text.rest();
    const start = positions.length;
    while (accept('facet')) {
      const facets = positions.length / 9;
      if (facets % PROGRESS_STEP_FACETS === 0)
        context.progress(`Parsing ${file.name}`, text.offset / text.bytes.length);
      readFacet();
    }
    solids.push({ name, start, end: positions.length });
    if (text.done) context.warn('There is no "endsolid", so the file may be cut off.', text.origin);
    else if (!(accept('end') && accept('solid'))) expect('endsolid');
    text.rest();
    if (!text.hasMoreInFile()) break;
    expect('solid');
  }
  bad.report(positions.length > 0, context);
  text.noteDecimalCommas(context);
  return { positions: positions.view(), solids };
}

/** Stops before the next "facet" or "endsolid". False if there is none. */
function skipToNextFacet(text: Scanner): boolean {
  while (text.hasMoreInFile()) {
    const { offset } = text;
    if (!/^(facet|endsolid)$/i.test(text.word())) continue;
    text.offset = offset;
    return true;
  }
  return false;
}

function parseBinary({ name, bytes }: ModelFile, context: ReadContext): Solids {
  const origin = { file: name };
  const room = (bytes.length - HEADER_BYTES) / FACET_BYTES;
  const declared = facetCountOf(bytes);
  // Writers that stream their output cannot go back to fill in the count.
  const count = declared === 0 && Number.isInteger(room) ? room : declared;
  if (count > room) {
    const found = `its header promises ${counted(count, 'triangle')}, and it has room for ${Math.floor(room)}`;
    const reason = `The file is cut off, or is not STL: ${room < 0 ? 'it is shorter than a header' : found}.`;
    throw new PellucidError('malformed-file', reason, origin);
  }
  checkLimit('vertices', 3 * count, origin);
  if (count !== declared) context.warn(`The header counts no triangles, but ${count} follow it.`, origin);
  const extraBytes = bytes.length - HEADER_BYTES - count * FACET_BYTES;
  if (extraBytes > 0) context.warn(`Skipped ${counted(extraBytes, 'byte')} after the last triangle.`, origin);

  const view = viewOf(bytes);
  const positions = new Float64Array(9 * count);
  for (let facet = 0; facet < count; facet++) {
    if (facet % PROGRESS_STEP_FACETS === 0) context.progress(`Parsing ${name}`, facet / count);
    const afterNormal = HEADER_BYTES + facet * FACET_BYTES + 12;
    for (let i = 0; i < 9; i++) positions[9 * facet + i] = view.getFloat32(afterNormal + 4 * i, true);
  }
  return { positions, colors: facetColors(bytes, count), solids: [{ name: '', start: 0, end: 9 * count }] };
}

/**
 * The last two bytes of a facet may hold five bits each of a colour. After "COLOR=" in the header (Magics), red
 * is lowest and the top bit asks for the header's colour. Otherwise (VisCAM), blue is lowest and it marks a colour.
 */
function facetColors(bytes: Uint8Array, count: number): Uint8Array | undefined {
  const view = viewOf(bytes);
  const tag = bytes.subarray(0, 71).findIndex((_, at) => hasMagic(bytes, 'COLOR=', at));
  const fallback = tag < 0 ? [204, 204, 204] : bytes.subarray(tag + 6, tag + 9);
  const bitsOf = (facet: number): number =>
    view.getUint16(HEADER_BYTES + (facet + 1) * FACET_BYTES - 2, true);
  const hasOwn = (bits: number): boolean => bits >= 0x8000 === tag < 0;

  let first = 0;
  while (tag < 0 && first < count && !hasOwn(bitsOf(first))) first++;
  if (first === count) return undefined;
  const colors = new Uint8Array(12 * count).fill(255);
  for (let facet = 0; facet < count; facet++) {
    const bits = bitsOf(facet);
    for (let channel = 0; channel < 3; channel++) {
      const level = (bits >> (5 * (tag < 0 ? 2 - channel : channel))) & 31;
      const value = hasOwn(bits) ? Math.round((255 * level) / 31) : fallback[channel];
      for (let corner = 0; corner < 3; corner++) colors[12 * facet + 4 * corner + channel] = value;
    }
  }
  return colors;
}
