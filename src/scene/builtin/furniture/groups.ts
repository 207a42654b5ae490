import { SIDES } from '../kit/model.ts';
import type { Item } from './catalogue.ts';
import type { Spot } from './spot.ts';
import { SIDEBOARD_HEIGHT } from './storage.ts';
import { COFFEE_TABLE_HEIGHT, TABLE_HEIGHT } from './tables.ts';

/** A desk with what is on it, and a chair at +z. */
export function workstation(spot: Spot, chair: Item = 'officeChair'): void {
  const top = spot.put('desk').raised(TABLE_HEIGHT);
  spot.at(-0.12, 0.72, 180).nudged(0.07, 28).put(chair);
  top.at(-0.1, -0.2).nudged(0.02, 7).put('monitor');
  top.at(-0.12, 0.15).nudged(0.02, 5).put('keyboard');
  const extra = spot.random.pick(['deskLamp', 'fern', 'books', 'deskLamp'] as const);
  top.at(0.55, -0.17, -35).put(extra, extra === 'fern' ? 0.36 : 1);
  if (spot.random.chance(0.4)) top.at(-0.58, 0.1).nudged(0.04, 180).put('mug');
}

/** Two rows of desks that face each other across the x axis. */
export function deskIsland(spot: Spot, columns: number, chair?: Item): void {
  for (let column = 0; column < columns; column++)
    for (const turn of [0, 180])
      workstation(spot.at(1.58 * (column - (columns - 1) / 2), 0, turn).at(0, 0.4), chair);
}

/** A table for ten along the x axis. */
export function conference(spot: Spot, chair: Item): void {
  const top = spot.put('meetingTable').raised(TABLE_HEIGHT);
  for (const turn of [0, 180]) {
    for (const x of [-1.11, -0.37, 0.37, 1.11])
      spot.at(0, 0, turn).at(x, 0.95, 180).nudged(0.04, 14).put(chair);
    spot.at(0, 0, turn).at(2.02, 0, -90).nudged(0.04, 10).put(chair);
    top.at(0, 0, turn).at(-1.05, 0.36).nudged(0.03, 10).put('laptop');
    top.at(0, 0, turn).at(0.5, 0.4).nudged(0.08, 180).put('mug');
  }
  top.put('fern', 0.36);
}

/** A sofa at -z and two armchairs, around a low table on a rug. */
export function lounge(spot: Spot, rug: Item = 'rug'): void {
  const top = spot.put(rug).raised(0.014).put('coffeeTable').raised(COFFEE_TABLE_HEIGHT);
  top.at(-0.22, 0, 20).put('books');
  top.at(0.27, 0.03).put('fruitBowl');
  spot.at(0, -1.2).raised(0.014).put('sofa');
  for (const side of SIDES)
    spot
      .at(1.35 * side, 0.35, -105 * side)
      .raised(0.014)
      .put('armchair');
  spot.at(-1.48, -1.3).put('floorLamp');
  spot.at(1.45, -1.25).put('sideTable');
}

export function cafeTable(spot: Spot): void {
  spot.put('roundTable').raised(TABLE_HEIGHT).at(0.2, 0.1).nudged(0.1, 180).put('mug');
  for (const turn of [45, 135, 225, 315]) spot.at(0, 0, turn).at(0, 0.72, 180).nudged(0.04, 14).put('chair');
}

/** Bookshelves side by side, with their backs to a wall at z = 0. */
export function shelves(spot: Spot, count: number): void {
  for (let i = 0; i < count; i++)
    spot.at(1.01 * (i - (count - 1) / 2), 0.19).put(i % 2 === 0 ? 'bookshelf' : 'otherBookshelf');
}

/** A sideboard against a wall at z = 0, with something hung above it. */
export function sideboardUnder(spot: Spot, hung: Item): void {
  const top = spot.put(hung).at(0, 0.24).put('sideboard').raised(SIDEBOARD_HEIGHT);
  top.at(0.58, 0).put('fern', 0.36);
  top.at(-0.45, 0, 80).put('books');
}
