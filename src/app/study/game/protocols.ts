import { type ProtocolName, RESPONSE_SECONDS } from '../log/log.ts';
import { between, type Random, RING_COUNT, ringOf } from './arena.ts';
import { Circling, type Flight, Roaming } from './flight.ts';
import type { Recorder } from './recorder.ts';

export const FREE_SECONDS = 120;
/** Time to find the target before anything changes. */
const SETTLING_SECONDS = 3;

/** What a protocol is given. */
interface Rig {
  readonly recorder: Recorder;
  readonly levelCount: number;
  readonly random: Random;
}

/** A protocol is a script that yields until the next step of the game. */
type Script = Generator<void, void, void>;

/** Decides where the target flies and when the statue changes. */
export abstract class Protocol {
  level = 0;
  isOver = false;
  abstract readonly flight: Flight;
  /** From 0 to 1. */
  abstract readonly progress: number;
  private script: Script | undefined;

  constructor(protected readonly rig: Rig) {}

  step(seconds: number): void {
    this.flight.step(seconds);
    this.rig.recorder.step(seconds);
    this.script ??= this.run();
    this.isOver = this.script.next().done === true;
  }

  protected abstract run(): Script;

  protected *wait(seconds: number): Script {
    const end = this.rig.recorder.seconds + seconds;
    while (this.rig.recorder.seconds < end) yield;
  }

  /** Changes the level, and waits for the answer. */
  protected *change(level: number): Script {
    const { recorder } = this.rig;
    recorder.announce(this.level, level, this.flight.position);
    this.level = level;
    while (recorder.isWaiting) yield;
  }

  /** Uneven, so that the player cannot press by rhythm. */
  protected pause(): Script {
    return this.wait(between(this.rig.random, 0.4, 1.6));
  }
}

/** The level follows the ring that the target is in. One change is answered before the next, so no press is in doubt. */
class Free extends Protocol {
  readonly flight = new Roaming(this.rig.random);
  override level = this.levelOfRing();

  get progress(): number {
    return Math.min(this.rig.recorder.seconds / FREE_SECONDS, 1);
  }

  override step(seconds: number): void {
    // Or it would often leave a ring before the statue had shown that ring's level.
    this.flight.isHeld = this.level !== this.levelOfRing();
    super.step(seconds);
  }

  protected *run(): Script {
    yield* this.wait(SETTLING_SECONDS);
    while (this.rig.recorder.seconds < FREE_SECONDS - RESPONSE_SECONDS) {
      if (this.levelOfRing() === this.level) yield;
      else {
        yield* this.change(this.levelOfRing());
        yield* this.pause();
      }
    }
    yield* this.wait(FREE_SECONDS - this.rig.recorder.seconds);
  }

  private levelOfRing(): number {
    return Math.min(ringOf(this.flight.position), this.rig.levelCount - 1);
  }
}

/** In each ring from the nearest outwards, the statue drops level after level until the player notices. */
class Staircase extends Protocol {
  readonly flight = new Circling(this.rig.random);

  get progress(): number {
    return this.isOver ? 1 : this.flight.ring / RING_COUNT;
  }

  protected *run(): Script {
    const { recorder, levelCount } = this.rig;
    yield* this.wait(SETTLING_SECONDS);
    for (let ring = 0; ring < RING_COUNT; ring++) {
      this.flight.ring = ring;
      while (!this.flight.hasArrived) yield;
      do {
        yield* this.pause();
        yield* this.change(this.level + 1);
      } while (!recorder.wasNoticed && this.level < levelCount - 1);
      yield* this.pause();
      this.level = 0;
      recorder.ignorePressesFor(RESPONSE_SECONDS);
      yield* this.wait(RESPONSE_SECONDS);
    }
  }
}

/** Large steps are a staircase whose statue has fewer levels. */
export const createProtocol = (name: ProtocolName, rig: Rig): Protocol =>
  name === 'free' ? new Free(rig) : new Staircase(rig);
