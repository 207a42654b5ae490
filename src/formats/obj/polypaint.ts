import { hasMagic } from '../bytes.ts';
import type { NumberList } from '../geometry/number-list.ts';
import type { Scanner } from '../text/scanner.ts';

const MARK = '#MRGB ';

/**
 * ZBrush writes vertex colours in comments, in the order of the vertices: a mask, red, green and blue for each,
 * in hexadecimal. If `text` is at such a comment, this adds its colours, from 0 to 1.
 */
export function readPolypaint(text: Scanner, colors: NumberList<Float32Array>): void {
  if (!hasMagic(text.bytes, MARK, text.offset)) return;
  text.offset += MARK.length;
  for (const [, ...channels] of text.rest().matchAll(/[\da-f]{2}([\da-f]{2})([\da-f]{2})([\da-f]{2})/gi)) {
    const at = colors.extend(3);
    for (let i = 0; i < 3; i++) colors.items[at + i] = Number.parseInt(channels[i], 16) / 255;
  }
}
