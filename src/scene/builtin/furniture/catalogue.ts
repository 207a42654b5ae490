import type { MeshData } from '../../mesh.ts';
import { CHARCOAL, MUSTARD, NAVY, SAGE, SLATE, TEAL, TERRACOTTA, WHITE } from '../kit/palette.ts';
import * as decor from './decor.ts';
import * as equipment from './equipment.ts';
import * as seating from './seating.ts';
import * as storage from './storage.ts';
import * as tables from './tables.ts';

const MAKERS = {
  officeChair: (detail) => seating.officeChair(detail, TEAL),
  orangeOfficeChair: (detail) => seating.officeChair(detail, TERRACOTTA),
  chair: (detail) => seating.sideChair(detail, MUSTARD),
  stool: (detail) => seating.stool(detail, TERRACOTTA),
  sofa: (detail) => seating.sofa(detail, 3, NAVY, MUSTARD),
  armchair: (detail) => seating.sofa(detail, 1, MUSTARD),
  desk: tables.desk,
  meetingTable: (detail) => tables.meetingTable(detail, 3.4),
  roundTable: tables.roundTable,
  coffeeTable: tables.coffeeTable,
  sideTable: tables.sideTable,
  receptionDesk: tables.receptionDesk,
  bookshelf: (detail) => storage.bookshelf(detail, 1),
  otherBookshelf: (detail) => storage.bookshelf(detail, 2),
  sideboard: storage.sideboard,
  filingCabinet: storage.filingCabinet,
  kitchenCounter: storage.kitchenCounter,
  kitchenIsland: storage.kitchenIsland,
  wallCupboards: storage.wallCupboards,
  fridge: storage.fridge,
  printer: storage.printer,
  monitor: equipment.monitor,
  keyboard: equipment.keyboard,
  laptop: equipment.laptop,
  television: equipment.television,
  whiteboard: equipment.whiteboard,
  deskLamp: (detail) => equipment.deskLamp(detail, CHARCOAL),
  floorLamp: equipment.floorLamp,
  pendantLamp: (detail) => equipment.pendantLamp(detail, TERRACOTTA),
  mug: (detail) => equipment.mug(detail, WHITE),
  books: equipment.bookStack,
  coffeeMachine: equipment.coffeeMachine,
  fig: decor.tallPlant,
  fern: decor.bushyPlant,
  fruitBowl: decor.fruitBowl,
  picture: (detail) => decor.picture(detail, 0),
  otherPicture: (detail) => decor.picture(detail, 1),
  rug: (detail) => decor.rug(detail, SAGE),
  greyRug: (detail) => decor.rug(detail, SLATE),
} satisfies Record<string, (detail: number) => MeshData>;

export type Item = keyof typeof MAKERS;

/** Makes each item on first use, so that all its objects share one mesh. */
export function catalogue(detail: number): (item: Item) => MeshData {
  const made: Partial<Record<Item, MeshData>> = {};
  return (item) => {
    made[item] ??= MAKERS[item](detail);
    return made[item];
  };
}
