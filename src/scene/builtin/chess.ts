import type { CameraPose } from '../camera.ts';
import type { MaterialData } from '../material.ts';
import type { MeshData } from '../mesh.ts';
import { Scene } from '../scene.ts';
import type { Vec3 } from '../vector.ts';
import { chessPiece, PIECE_NAMES, type PieceLetter } from './chess-pieces.ts';
import { Spot } from './furniture/spot.ts';
import { CORNERS, Model, SIDES } from './kit/model.ts';
import { BRASS, CHARCOAL, GLASS, WALNUT } from './kit/palette.ts';
import { Random } from './kit/random.ts';
import { carved, times } from './kit/shapes.ts';

const SQUARE = 0.055;
/** The board's top is at y = 0. */
const TABLE_Y = -0.02;
const FLOOR_Y = -0.76;
const WALL_Z = -1.9;
/** Keeps a piece's underside off the face that it stands on. */
const FELT = 0.0003;

/** From Black's back rank to White's, with White in capitals. */
const POSITION = [
  'r..q.rk.',
  'pp..bppp',
  '..n.bn..',
  '..pp....',
  '....P...',
  '..N..NP.',
  'PP...PBP',
  'R.BQ.RK.',
];

const BOXWOOD: MaterialData = { name: 'boxwood', color: '#f0dcb4', roughness: 0.35 };
const ROSEWOOD: MaterialData = { name: 'rosewood', color: '#6b2f26', roughness: 0.3 };
const LIGHT_SQUARE: MaterialData = { name: 'maple', color: '#dcc092', roughness: 0.45 };
const DARK_SQUARE: MaterialData = { name: 'dark walnut', color: '#553726', roughness: 0.45 };
const BULBS = ['#ffe2a6', '#ffc46e', '#fff4dc', '#ff9f6b'].map((color) => ({
  name: 'bulb',
  color,
  emissive: color,
}));

/** A game in progress, seen from close by, with a pane of glass beside it and strings of lights far behind. */
export function buildChess(): Scene {
  const scene = new Scene();
  scene.add({ name: 'board', mesh: board() });
  setOutPieces(scene);
  addGlass(scene);
  addRoom(scene);
  addLights(scene);
  const view = (t: number): CameraPose => ({
    eye: [0.28 - 0.4 * t, 0.165, 0.6],
    target: [-0.035, 0.05, 0],
    fov: 30,
  });
  scene.camera = view(0);
  scene.cameraPath = times(17, (step) => view(step / 16));
  return scene;
}

const centerOfSquare = (file: number, row: number): Vec3 => [
  SQUARE * (file - 3.5),
  FELT,
  SQUARE * (row - 3.5),
];

function board(): MeshData {
  const model = new Model('board');
  for (let square = 0; square < 64; square++) {
    const [file, row] = [square % 8, square >> 3];
    const [x, , z] = centerOfSquare(file, row);
    model.box(
      (file + row) % 2 === 0 ? LIGHT_SQUARE : DARK_SQUARE,
      [SQUARE - 0.0002, 0.004, SQUARE - 0.0002],
      [x, -0.002, z],
    );
  }
  const [inner, outer] = [4 * SQUARE + 0.0003, 4 * SQUARE + 0.003];
  model.add(
    BRASS,
    carved({ min: [-outer, -0.003, -outer], max: [outer, 0.0002, outer] }, [
      { min: [-inner, -1, -inner], max: [inner, 1, inner] },
    ]),
  );
  return model.box(DARK_SQUARE, [0.5, 0.019, 0.5], [0, -0.0102, 0], { round: 0.004 }).build();
}

function setOutPieces(scene: Scene): void {
  const meshes = new Map<string, MeshData>();
  const put = (symbol: string, place: string, position: Vec3): void => {
    const letter = symbol.toLowerCase() as PieceLetter;
    const isWhite = symbol !== letter;
    const mesh = meshes.get(symbol) ?? chessPiece(letter, isWhite ? BOXWOOD : ROSEWOOD);
    meshes.set(symbol, mesh);
    const name = `${isWhite ? 'white' : 'black'} ${PIECE_NAMES[letter]} ${place}`;
    scene.add({ name, mesh, position, rotation: [0, letter === 'n' ? (isWhite ? -80 : -35) : 15, 0] });
  };
  POSITION.forEach((rank, row) => {
    for (const [file, symbol] of [...rank].entries())
      if (symbol !== '.') put(symbol, `${'abcdefgh'[file]}${8 - row}`, centerOfSquare(file, row));
  });
  [...'PpP'].forEach((symbol, i) => {
    put(symbol, `taken ${i + 1}`, [-0.4 - 0.06 * i, TABLE_Y + FELT, -0.03 - 0.1 * i]);
  });
}

/** It stands as far from the camera as the middle of the board does, so what shows through it is blurred. */
function addGlass(scene: Scene): void {
  const model = new Model('glass pane').box(GLASS, [0.15, 0.17, 0.004], [0, 0.088, 0]);
  for (const side of SIDES)
    model.box(BRASS, [0.012, 0.018, 0.04], [0.055 * side, 0.009, 0], { round: 0.002 });
  model.add(
    BRASS,
    carved({ min: [-0.077, 0.002, -0.003], max: [0.077, 0.175, 0.003] }, [
      { min: [-0.074, 0.005, -1], max: [0.074, 0.172, 1] },
    ]),
  );
  scene.add({
    name: 'glass pane',
    mesh: model.build(),
    position: [-0.3, TABLE_Y + FELT, 0.04],
    rotation: [0, 68, 0],
  });
}

function addRoom(scene: Scene): void {
  const table = new Model('table').box(WALNUT, [1.7, 0.04, 1.3], [-0.15, TABLE_Y - 0.02, -0.2], {
    round: 0.008,
    corner: 0.05,
  });
  for (const [x, z] of CORNERS)
    table.cylinder(WALNUT, 0.03, 0.72, [0.75 * x - 0.15, FLOOR_Y - 0.005, 0.55 * z - 0.2]);
  const origin = Spot.origin(scene, 1.5, 1).build(table.build());
  origin.build(new Model('floor').box(CHARCOAL, [7, 0.1, 4.4], [-0.5, FLOOR_Y - 0.05, 0.1]).build());
  origin.build(
    new Model('wall')
      .box({ name: 'paint', color: '#1f3a44' }, [6.9, 2.7, 0.1], [-0.5, FLOOR_Y + 1.3, WALL_Z - 0.05])
      .build(),
  );
  const top = origin.raised(TABLE_Y);
  top.at(0.12, -0.52, 25).put('books');
  top.at(-0.2, -0.42, -30).put('mug');
  top.at(-0.55, -0.62).put('fern', 0.36);
  origin
    .at(0.25, WALL_Z + 0.19)
    .raised(FLOOR_Y)
    .put('bookshelf');
}

function addLights(scene: Scene): void {
  const random = new Random(4);
  const bulbs = BULBS.map((material) => new Model('bulb').ball(material, 0.009, [0, 0, 0]).build());
  [0.22, 0.05].forEach((height, string) => {
    const wireAt = (t: number): Vec3 => [
      -3 + 4.4 * t,
      height - 0.14 * Math.abs(Math.sin(11 * t + 2 * string)),
      WALL_Z + 0.45 + 0.1 * string,
    ];
    scene.add({
      name: `wire ${string + 1}`,
      mesh: new Model('wire', 0.4)
        .tube(
          CHARCOAL,
          times(61, (i) => wireAt(i / 60)),
          0.0015,
        )
        .build(),
    });
    for (let bulb = 0; bulb < 30; bulb++) {
      const [x, y, z] = wireAt((bulb + random.between(0.25, 0.75)) / 30);
      scene.add({
        name: `bulb ${30 * string + bulb + 1}`,
        mesh: random.pick(bulbs),
        position: [x, y - 0.008, z],
      });
    }
  });
}
