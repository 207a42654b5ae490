import { type Bounds, centerOf, overlaps } from '../bounds.ts';
import type { MaterialData } from '../material.ts';
import type { MeshData } from '../mesh.ts';
import { Scene } from '../scene.ts';
import { add, subtract, type Vec3 } from '../vector.ts';
import { cafeTable, conference, deskIsland, lounge, shelves, sideboardUnder } from './furniture/groups.ts';
import { doorFrame, windowFrame } from './furniture/joinery.ts';
import { Spot } from './furniture/spot.ts';
import { CORNERS, Model, SIDES } from './kit/model.ts';
import { LIGHT, OAK, PALE_OAK, SAGE, SAND, SKY, TEAL, WHITE } from './kit/palette.ts';
import { carved } from './kit/shapes.ts';
import {
  boundsOfGap,
  CEILING,
  CORRIDOR_WIDTH,
  GAPS,
  type Gap,
  HALL_WIDTH,
  planTour,
  ROOM_DEPTH,
  ROOM_WIDTH,
  SHELL,
  type Space,
  tourPath,
} from './tour-plan.ts';

export { type TourCheckpoint, tourCheckpoints } from './tour-plan.ts';

const DETAIL = 2;
/** Neighbours' walls stop this short of each other. The frames in their openings cover the joint. */
const JOINT = 0.002;
/** Light that a ceiling would have caught from the room, which the engine's own light does not give it. */
const CEILING_PAINT: MaterialData = { name: 'ceiling', color: '#e9e6e0', emissive: '#9a958a' };
/** Skirting boards end inside the door frames. */
const SKIRTING_GAP: Vec3 = [0.02, 0, 0.02];
/** At other angles, the box around a plant would reach into the next room. */
const QUARTER_TURNS = [0, 90, 180, 270];
const HALL_PAINT: MaterialData = { name: 'plaster', color: '#eadfcd', emissive: '#5c5346' };
const ROOM_PAINTS = [SAGE, SKY, SAND];

/** Gives the same mesh for the same key. */
type MeshCache = (key: unknown, make: () => Model) => MeshData;

/** A building of 240 furnished rooms. With `cells`, each room is a cell and each opening a portal. */
export function buildTour(cells: boolean): Scene {
  const scene = new Scene();
  const origin = Spot.origin(scene, DETAIL, 23);
  const { spaces, gaps } = planTour();
  const holes = gaps.map(boundsOfGap);
  const cached = meshCache();
  for (const space of spaces) {
    const [x, , z] = centerOf(space.bounds);
    const spot = origin.named(space.name).at(x, z);
    buildShell(
      spot,
      space,
      holes.filter((hole) => overlaps(hole, space.bounds)),
      cached,
    );
    FURNISHERS[space.kind](spot.at(0, 0, space.turn), space);
    if (cells) scene.addCell(space);
  }
  gaps.forEach((gap, i) => {
    const spot = origin.named(gap.name).at(gap.x, gap.z, gap.along === 'x' ? 0 : 90);
    spot.raised(GAPS[gap.kind].sill).build(cached(gap.kind, () => liningOf(gap)));
    if (cells) scene.addPortal({ name: gap.name, bounds: holes[i] });
  });
  scene.cameraPath = tourPath();
  scene.camera = scene.cameraPath[0];
  return scene;
}

function meshCache(): MeshCache {
  const meshes = new Map<string, MeshData>();
  return (key, make) => {
    const text = JSON.stringify(key, (_, value) =>
      typeof value === 'number' ? Math.round(1000 * value) : value,
    );
    // No coarser levels: a simplified wall could show what the portals say is hidden.
    const mesh = meshes.get(text) ?? { ...make().build(), levels: [] };
    meshes.set(text, mesh);
    return mesh;
  };
}

function buildShell(spot: Spot, { kind, bounds }: Space, holes: readonly Bounds[], cached: MeshCache): void {
  const [width, , depth] = subtract(bounds.max, bounds.min);
  const inset = (by: number, low: number, high: number): Bounds => ({
    min: [by - width / 2, low, by - depth / 2],
    max: [width / 2 - by, high, depth / 2 - by],
  });
  const openings = holes.map(({ min, max }) => ({
    min: subtract([min[0], min[1] || -1, min[2]], spot.position),
    max: subtract(max, spot.position),
  }));
  const paint = kind === 'room' ? spot.random.pick(ROOM_PAINTS) : HALL_PAINT;
  const wider = openings.map(({ min, max }) => ({
    min: subtract(min, SKIRTING_GAP),
    max: add(max, SKIRTING_GAP),
  }));
  const walls = (): Model =>
    new Model('walls')
      .add(paint, carved(inset(JOINT, -SHELL / 2, CEILING + SHELL / 2), [inset(SHELL, -1, 9), ...openings]))
      .add(WHITE, carved(inset(0.9 * SHELL, -0.02, 0.12), [inset(1.1 * SHELL, -1, 9), ...wider]));
  spot.build(cached([kind, paint.name, openings], walls));

  const floor = (): Model => {
    const model = new Model('floor').add(
      kind === 'room' ? PALE_OAK : OAK,
      carved(inset(2 * JOINT, -SHELL + JOINT, 0), []),
    );
    return kind === 'corridor' ? model.box(TEAL, [1.3, 0.008, depth - 0.6], [0, 0, 0]) : model;
  };
  spot.build(cached([kind, 'floor'], floor));

  const ceiling = (): Model => {
    const model = new Model('ceiling').add(
      CEILING_PAINT,
      carved(inset(2 * JOINT, CEILING, CEILING + SHELL - JOINT), []),
    );
    const [columns, rows] = [width, depth].map((length) => Math.round(length / 3));
    for (let lamp = 0; lamp < columns * rows; lamp++) {
      const [across, along] = [((lamp % columns) + 0.5) / columns, (Math.floor(lamp / columns) + 0.5) / rows];
      model.box(LIGHT, [0.6, 0.05, 0.6], [width * (across - 0.5), CEILING, depth * (along - 0.5)]);
    }
    return model;
  };
  spot.build(cached([kind, 'ceiling'], ceiling));
}

function liningOf({ kind }: Gap): Model {
  const { width, height, sill, panes } = GAPS[kind];
  const opening = { width, height, thickness: 2 * SHELL };
  return sill > 0 ? windowFrame('window frame', opening, panes) : doorFrame(opening);
}

/** In a room, the doors are at +z, and the strip along that wall is kept clear for walking. */
const BACK = SHELL - ROOM_DEPTH / 2;
const SIDE = ROOM_WIDTH / 2 - SHELL;

const ROOM_LAYOUTS: readonly ((room: Spot) => void)[] = [
  (room) => {
    deskIsland(room.at(0, -0.75, 90), 2, room.random.pick(['officeChair', 'orangeOfficeChair']));
    shelves(room.at(-SIDE, -0.6, 90), 2);
    room.at(SIDE, -0.6, -90).put('whiteboard');
  },
  (room) => {
    conference(room.at(0, -0.8), 'orangeOfficeChair');
    room.at(SIDE, -0.8, -90).put('television');
    room.at(-SIDE, -0.8, 90).put('whiteboard');
  },
  (room) => {
    lounge(room.at(0, -0.9), room.random.pick(['rug', 'greyRug']));
    for (const side of SIDES) shelves(room.at(side * SIDE, -0.4, -90 * side), 3);
  },
  (room) => {
    for (const [x, z] of [
      [-1.1, -1.5],
      [1.1, -1.3],
      [-0.2, 0.45],
    ])
      cafeTable(room.at(x, z));
    sideboardUnder(room.at(SIDE, 0.5, -90), 'picture');
    shelves(room.at(-SIDE, 0.3, 90), 2);
  },
];

const FURNISHERS: Record<Space['kind'], (spot: Spot, space: Space) => void> = {
  room(room, { isInner }) {
    room.random.pick(ROOM_LAYOUTS)(room);
    for (const side of SIDES)
      room
        .at(side * (SIDE - 0.56), BACK + 0.56, room.random.pick(QUARTER_TURNS))
        .put(side < 0 ? 'fig' : 'fern');
    if (isInner) room.at(0, BACK).put(room.random.pick(['picture', 'otherPicture']));
  },
  corridor(corridor) {
    for (const side of SIDES) {
      const wall = corridor.at(0, 0, 90 * side).at(0, SHELL - CORRIDOR_WIDTH / 2);
      wall.at(-2, 0.34, wall.random.pick(QUARTER_TURNS)).put('fig', 0.6);
      wall.at(0.31, 0).put(side < 0 ? 'picture' : 'otherPicture', 0.9);
    }
  },
  hall(hall) {
    for (const [x, z] of CORNERS) {
      const wall = hall.at(4.6 * x, z * (HALL_WIDTH / 2 - SHELL), z < 0 ? 0 : 180);
      wall.put(x === z ? 'picture' : 'otherPicture');
      wall.at(0, 0.48).put('sofa');
      wall.at(0, 1.45).put('coffeeTable');
      wall.at(-1.7, 0.56).put('fig');
      wall.at(1.6, 0.4).put('floorLamp');
      wall.at(2.4, 0.56).put('fern');
    }
  },
};
