import type { MaterialData } from '../material.ts';
import type { MeshData } from '../mesh.ts';
import { blend, ellipsoid, limb, mirrored, without } from './kit/fields.ts';
import { isosurface } from './kit/isosurface.ts';
import { around, Model } from './kit/model.ts';
import { bulge, curve, lathe, type Profile, roundedBox, type Shape, times } from './kit/shapes.ts';

// Pieces are drawn in millimetres, to tournament sizes.
const MILLIMETRE = 0.001;
const SIDES = 36;

export const PIECE_NAMES = { p: 'pawn', r: 'rook', n: 'knight', b: 'bishop', q: 'queen', k: 'king' } as const;
export type PieceLetter = keyof typeof PIECE_NAMES;

/** A solid, where it stands, and its turn about y. */
type Part = readonly [Shape, (readonly [number, number, number])?, number?];

const turned = (...profiles: Profile[]): Shape => lathe(profiles.flat(), SIDES);
const ball = (radius: number): Shape => lathe(bulge(radius, [0, 0], -90, 90, 6), 12);
/** A ring that stands out from the stem. */
const bead = (radius: number, y: number, size: number): Profile =>
  bulge(size, [radius - size, y], -80, 80, 4);

const foot = (radius: number): Profile => [
  [radius - 0.5, 0],
  [radius, 2],
  ...bulge(4.5, [radius - 4.5, 5.5], -30, 75, 5),
  ...bead(0.74 * radius, 12, 1.4),
];

function stem(from: number, to: number, top: number): Profile {
  return times(7, (i) => {
    const [radius, y] = curve([from, 14, 0], [to, 14 + 0.2 * (top - 14), 0], [to, top, 0], i / 6);
    return [radius, y];
  });
}

const PIECES: Record<PieceLetter, () => Part[]> = {
  p: () => [[turned(foot(15.5), stem(9.5, 4.6, 30), bead(9.8, 32.5, 1.6), bulge(9, [0, 42.5], -58, 90, 12))]],
  r: () => [
    [
      turned(foot(18), stem(12, 9.2, 39), bead(12.5, 41, 1.4), [
        [11.5, 43.5],
        [13.5, 46],
        [13.8, 52],
        [9, 52],
        [9, 49],
      ]),
    ],
    ...times(6, (i): Part => [roundedBox([8.4, 8, 4], 0.7, 0.7, 2), around(i / 6, 11.1, 54.5), 60 * i]),
  ],
  n: () => [[turned(foot(18), [[12, 15]])], [horse()]],
  b: () => [
    [
      turned(
        foot(17.5),
        stem(11, 4.8, 40),
        bead(11.5, 42.5, 1.6),
        bead(8, 46, 1.2),
        bulge(9.6, [0, 55.5], -52, 25, 7),
        [
          [6.2, 64],
          [2, 69.5],
        ],
        bulge(3, [0, 72.3], -50, 90, 6),
      ),
    ],
  ],
  q: () => [
    [
      turned(
        foot(19.5),
        stem(12.5, 5.6, 52),
        bead(13, 54.5, 1.7),
        bead(9.5, 58.5, 1.3),
        [
          [7, 61],
          [7.6, 67],
          [9.8, 73],
          [13, 78],
          [10.5, 78],
        ],
        bulge(9, [0, 74], 28, 72, 4),
        bulge(3, [0, 85.4], -50, 90, 6),
      ),
    ],
    ...times(10, (i): Part => [ball(1.9), around(i / 10, 12, 78.8)]),
  ],
  k: () => [
    [
      turned(foot(20.5), stem(13, 6.2, 56), bead(13.8, 58.5, 1.7), bead(10, 62.5, 1.3), [
        [7.6, 65],
        [8.6, 72],
        [12, 80],
        [11.6, 81.5],
        [7, 84],
        [3.5, 85.5],
      ]),
    ],
    [roundedBox([4.4, 16, 3.6], 0.8, 0.8, 2), [0, 92, 0]],
    [roundedBox([12.5, 4.2, 3.2], 0.8, 0.8, 2), [0, 93.5, 0]],
  ],
};

/** A piece in metres. It stands on the origin, and a knight looks along +z. */
export function chessPiece(letter: PieceLetter, wood: MaterialData): MeshData {
  const model = new Model(PIECE_NAMES[letter]);
  for (const [shape, [x, y, z] = [0, 0, 0], turn = 0] of PIECES[letter]())
    model.add(wood, shape, {
      position: [MILLIMETRE * x, MILLIMETRE * y, MILLIMETRE * z],
      rotation: [0, turn, 0],
      scale: MILLIMETRE,
    });
  return model.build();
}

function horse(): Shape {
  const body = blend(
    5,
    ellipsoid([0, 23, 0.5], [9.5, 14, 12.5]),
    ellipsoid([0, 37, -4], [7, 15, 9.5]),
    ellipsoid([0, 50, 0], [6.6, 8, 9.5]),
    limb([0, 49, 5], [0, 41.5, 17], 6, 4.2),
  );
  const mane = times(11, (i) =>
    ellipsoid(curve([0, 20, -11.5], [0, 58, -20], [0, 58, -1], i / 10), [2.4, 3.2, 3.2]),
  );
  const features = mirrored(
    blend(0.5, limb([3.4, 55, 0], [4, 62.5, 1], 2.3, 1.1), ellipsoid([5.3, 51, 7], 1.4)),
  );
  const field = without(1, blend(1.2, body, features, ...mane), ellipsoid([0, 39.6, 20], [8, 1.2, 5]));
  return isosurface(field, { min: [-14, 5, -22], max: [14, 68, 26] }, 1.1);
}
