import type { Bounds } from '../bounds.ts';
import type { CameraPose } from '../camera.ts';
import type { MaterialData } from '../material.ts';
import { Scene } from '../scene.ts';
import {
  cafeTable,
  conference,
  deskIsland,
  lounge,
  shelves,
  sideboardUnder,
  workstation,
} from './furniture/groups.ts';
import { doorFrame, doorLeaf, glazedWindow } from './furniture/joinery.ts';
import { Spot } from './furniture/spot.ts';
import { COUNTER_HEIGHT } from './furniture/storage.ts';
import { TABLE_HEIGHT } from './furniture/tables.ts';
import { around, Model } from './kit/model.ts';
import { CONCRETE, GLASS, PALE_OAK, PLASTER, SAND, SKY, WHITE } from './kit/palette.ts';
import { carved, times } from './kit/shapes.ts';

/** The floor reaches from -11 to 11 in x, and from -6.5 to 6.5 in z. South is +z. */
const HALF_WIDTH = 11;
const HALF_DEPTH = 6.5;
const HEIGHT = 2.8;
const OUTER = 0.24;
const INNER = 0.12;

const OPENINGS = {
  door: { width: 0.95, sill: 0, height: 2.1, panes: 0 },
  archway: { width: 2, sill: 0, height: 2.3, panes: 0 },
  window: { width: 2.6, sill: 0.8, height: 1.6, panes: 3 },
  glazing: { width: 3, sill: 0.12, height: 2.28, panes: 3 },
  entrance: { width: 1.9, sill: 0, height: 2.4, panes: 2 },
} as const;

interface Wall {
  readonly name: string;
  /** It runs along this axis, at the given value of the other. */
  readonly along: 'x' | 'z';
  readonly at: number;
  readonly span: readonly [number, number];
  readonly thickness: number;
  readonly openings: Partial<Record<keyof typeof OPENINGS, readonly number[]>>;
}

const LONG = [-HALF_WIDTH - 0.14, HALF_WIDTH + 0.14] as const;
const SHORT = [-HALF_DEPTH, HALF_DEPTH] as const;

const WALLS: readonly Wall[] = [
  {
    name: 'north',
    along: 'x',
    at: -HALF_DEPTH,
    span: LONG,
    thickness: OUTER,
    openings: { window: [-7.7, -2.4, 2] },
  },
  {
    name: 'south',
    along: 'x',
    at: HALF_DEPTH,
    span: LONG,
    thickness: OUTER,
    openings: { glazing: [-8.6, -4.6, -0.6, 8.6], entrance: [4.6] },
  },
  {
    name: 'west',
    along: 'z',
    at: -HALF_WIDTH,
    span: SHORT,
    thickness: OUTER,
    openings: { window: [0.6, 4.2] },
  },
  {
    name: 'east',
    along: 'z',
    at: HALF_WIDTH,
    span: SHORT,
    thickness: OUTER,
    openings: { window: [-3.6], glazing: [3.6] },
  },
  {
    name: 'corridor',
    along: 'x',
    at: -1.7,
    span: [-HALF_WIDTH, 4.57],
    thickness: INNER,
    openings: { door: [-5.3, -1.2, 3.6], glazing: [-8.3] },
  },
  { name: 'meeting room', along: 'z', at: -4.4, span: [-HALF_DEPTH, -1.7], thickness: INNER, openings: {} },
  { name: 'library', along: 'z', at: -0.4, span: [-HALF_DEPTH, -1.7], thickness: INNER, openings: {} },
  { name: 'kitchen', along: 'z', at: 4.5, span: [-HALF_DEPTH, -1.7], thickness: INNER, openings: {} },
  {
    name: 'reception',
    along: 'x',
    at: 0.6,
    span: [2.33, HALF_WIDTH],
    thickness: INNER,
    openings: { archway: [7] },
  },
  {
    name: 'studio',
    along: 'z',
    at: 2.4,
    span: [0.6, HALF_DEPTH],
    thickness: INNER,
    openings: { door: [5.4] },
  },
];

/** Dark, so that it does not wash out what x-ray shows beneath it. */
const ROOFING: MaterialData = { name: 'roofing', color: '#6c7784', roughness: 0.95 };
const CARPET: MaterialData = { name: 'carpet', color: '#98a5ae', roughness: 1 };

/** West, north, east and south edge of each floor.  */
const FLOORS = [
  { finish: PALE_OAK, edges: [-HALF_WIDTH, -HALF_DEPTH, HALF_WIDTH, -1.7] },
  { finish: CARPET, edges: [-HALF_WIDTH, -1.7, 2.4, HALF_DEPTH] },
  { finish: PALE_OAK, edges: [2.4, -1.7, HALF_WIDTH, HALF_DEPTH] },
] as const;

const SKYLIGHTS = [
  [-7.6, 2.4],
  [-2.2, 2.4],
  [7.6, -2.6],
] as const;
const SKYLIGHT = { width: 3, height: 1.8 };

/** One furnished floor under a flat roof. */
export function buildOffice(): Scene {
  const scene = new Scene();
  const origin = Spot.origin(scene, 1, 11);
  buildFloor(origin);
  for (const wall of WALLS) buildWall(origin.named(wall.name), wall);
  buildRoof(origin);
  furnishStudio(origin.named('studio'));
  furnishNorthRooms(origin);
  furnishKitchen(origin.named('kitchen'));
  furnishReception(origin.named('reception'));
  const view = (turns: number): CameraPose => ({
    eye: around(turns, 28, 23.5),
    target: [0.3, 0, 1],
    fov: 28,
  });
  scene.camera = view(0.07);
  scene.cameraPath = times(73, (step) => view(0.07 + step / 72));
  return scene;
}

function buildFloor(origin: Spot): void {
  const floor = new Model('floor');
  const joint = 0.0005;
  for (const { finish, edges } of FLOORS) {
    const [west, north, east, south] = edges;
    const slab: Bounds = { min: [west + joint, -0.2, north + joint], max: [east - joint, 0, south - joint] };
    floor.add(finish, carved(slab, []));
  }
  origin.build(floor.build());
  const [x, z] = [HALF_WIDTH - 0.03, HALF_DEPTH - 0.03];
  const footing = carved({ min: [-x - 0.3, -0.3, -z - 0.3], max: [x + 0.3, -0.02, z + 0.3] }, [
    { min: [-x, -1, -z], max: [x, 1, z] },
  ]);
  origin.build(
    new Model('footing')
      .add(CONCRETE, footing)
      .box(CONCRETE, [3, 0.18, 0.9], [4.6, -0.2, HALF_DEPTH + 0.65])
      .build(),
  );
}

function buildWall(origin: Spot, { along, at, span, thickness, openings }: Wall): void {
  // A quarter turn to the right takes the wall's own x to +z.
  const line = along === 'x' ? origin.at(0, at) : origin.at(at, 0, -90);
  const holes: Bounds[] = [];
  const fittings: (() => void)[] = [];
  for (const [kind, places] of Object.entries(openings)) {
    const { width, sill, height, panes } = OPENINGS[kind as keyof typeof OPENINGS];
    const opening = { width, height, thickness };
    const lining = panes > 0 ? glazedWindow('window', opening, panes) : doorFrame(opening).build();
    const leaf = kind === 'door' ? doorLeaf(1, opening) : undefined;
    for (const x of places) {
      holes.push({ min: [x - width / 2, sill || -1, -1], max: [x + width / 2, sill + height, 1] });
      fittings.push(() => {
        line.at(x, 0).raised(sill).build(lining);
        if (leaf) line.at(x + width / 2 - 0.04, -0.06, 125).build(leaf);
      });
    }
  }
  // Walls are let into the floor and the roof, by amounts that differ where they cross.
  const inset = along === 'x' ? 0.05 : 0.07;
  const block: Bounds = {
    min: [span[0], -inset, -thickness / 2],
    max: [span[1], HEIGHT + inset, thickness / 2],
  };
  const finish: MaterialData = thickness === OUTER ? PLASTER : along === 'x' ? SAND : SKY;
  line.build(new Model('wall').add(finish, carved(block, holes)).build());
  for (const fit of fittings) fit();
}

function buildRoof(origin: Spot): void {
  const [x, z] = [HALF_WIDTH + 0.3, HALF_DEPTH + 0.3];
  const holes = SKYLIGHTS.map(
    ([east, south]): Bounds => ({
      min: [east - SKYLIGHT.width / 2, 0, south - SKYLIGHT.height / 2],
      max: [east + SKYLIGHT.width / 2, 9, south + SKYLIGHT.height / 2],
    }),
  );
  const roof = new Model('roof').add(
    ROOFING,
    carved({ min: [-x, HEIGHT, -z], max: [x, HEIGHT + 0.2, z] }, holes),
  );
  const inside: Bounds = { min: [-x + 0.04, 0, -z + 0.04], max: [x - 0.04, 9, z - 0.04] };
  roof.add(
    WHITE,
    carved({ min: [-x - 0.04, HEIGHT - 0.02, -z - 0.04], max: [x + 0.04, HEIGHT + 0.25, z + 0.04] }, [
      inside,
    ]),
  );
  // The skylights belong to the roof, so that x-ray does not leave them floating over the furniture.
  for (const [east, south] of SKYLIGHTS) {
    const { width, height } = SKYLIGHT;
    const panes = [-1, 0, 1].map(
      (pane): Bounds => ({
        min: [(width * (pane - 0.47)) / 3, -1, 0.04 - height / 2],
        max: [(width * (pane + 0.47)) / 3, 1, height / 2 - 0.04],
      }),
    );
    const curb: Bounds = {
      min: [-width / 2 - 0.06, -0.03, -height / 2 - 0.06],
      max: [width / 2 + 0.06, 0.05, height / 2 + 0.06],
    };
    const position = [east, HEIGHT + 0.2, south] as const;
    roof.add(WHITE, carved(curb, panes), { position });
    roof.box(GLASS, [width + 0.04, 0.012, height + 0.04], [east, HEIGHT + 0.225, south]);
  }
  origin.build(roof.build());
}

function furnishStudio(room: Spot): void {
  for (const x of [-8.4, -4.7, -1])
    deskIsland(room.at(x, 3.1, 90), 2, x === -4.7 ? 'orangeOfficeChair' : 'officeChair');
  shelves(room.at(2.34, 2.6, -90), 3);
  room.at(-3.3, -1.3).put('printer');
  for (const x of [0.1, 0.6, 1.1]) room.at(x, -1.32).put('filingCabinet');
  room.at(2.2, -1.64).put('picture');
  room.at(-10.3, 5.8).put('fig');
  room.at(-10.3, -0.9).put('fern');
  room.at(-6.55, 5.8).put('fern');
  room.at(-2.8, 5.8).put('fig');
}

function furnishNorthRooms(origin: Spot): void {
  const meeting = origin.named('meeting room');
  conference(meeting.at(-7.8, -4.15), 'orangeOfficeChair');
  sideboardUnder(meeting.at(-10.88, -4.15, 90), 'television');
  meeting.at(-4.46, -4.4, -90).put('whiteboard');
  meeting.at(-5, -5.85).put('fig');
  for (const x of [-8.6, -7]) meeting.at(x, -4.15).raised(HEIGHT).put('pendantLamp');

  const study = origin.named('study');
  workstation(study.at(-2.4, -4.7, 180));
  for (const x of [-2.85, -1.95]) study.at(x, -3.75, 180).nudged(0.03, 15).put('chair');
  shelves(study.at(-4.34, -3.4, 90), 2);
  sideboardUnder(study.at(-0.46, -4.4, -90), 'otherPicture');
  study.at(-3.8, -5.85).put('fern');

  const library = origin.named('library');
  shelves(library.at(-0.34, -4.15, 90), 4);
  lounge(library.at(2.35, -4.55), 'greyRug');
  library.at(4.44, -4.2, -90).put('picture');
  library.at(0.9, -2.3).put('fern');
}

function furnishKitchen(room: Spot): void {
  const counter = room.at(7.5, -6.06).put('kitchenCounter').raised(COUNTER_HEIGHT);
  counter.at(-1.45, 0).put('coffeeMachine');
  counter.at(1.55, -0.05).put('fern', 0.36);
  room.at(7.5, -6.2).put('wallCupboards');
  room.at(5.15, -6.04).put('fridge');
  room.at(7.3, -4.1, 180).put('kitchenIsland').raised(COUNTER_HEIGHT).at(0.4, 0).put('fruitBowl');
  for (const x of [6.45, 7.3, 8.15]) room.at(x, -3.4).nudged(0.03, 20).put('stool');
  for (const x of [6.7, 7.9]) room.at(x, -4.1).raised(HEIGHT).put('pendantLamp');
  cafeTable(room.at(9.5, -1.2));
  cafeTable(room.at(6.2, -1.5));
  room.at(10.3, -5.8).put('fig');
}

function furnishReception(room: Spot): void {
  const desk = room.at(4.25, 2.5).put('receptionDesk');
  desk.at(0.2, -0.95).nudged(0.03, 20).put('officeChair');
  desk.at(0.2, 0.05, 180).raised(TABLE_HEIGHT).put('monitor').at(0, 0.3).put('keyboard');
  room.at(4.2, 0.66).put('otherPicture');
  lounge(room.at(8.75, 3.9));
  sideboardUnder(room.at(9.5, 0.66), 'picture');
  room.at(10.3, 5.8).put('fern');
  room.at(6.3, 5.8).put('fig');
}
