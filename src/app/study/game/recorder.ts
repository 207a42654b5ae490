import { eccentricityDeg } from '../../../index.ts';
import { type Change, RESPONSE_SECONDS, type Session } from '../log/log.ts';
import { type Point, ringOf, STATUE_SIZE } from './arena.ts';

/** The picture on the player's screen. */
export interface Viewing {
  /** In CSS pixels. */
  readonly heightPx: number;
  readonly pitchMm: number;
  readonly distanceMm: number;
}

/** A second press this soon after a change was noticed is the same answer. */
const ECHO_SECONDS = 1;

const rounded = (value: number): number => Number(value.toPrecision(5));

/** Matches the player's presses to the changes that they answer, and writes both into a session. */
export class Recorder {
  seconds = 0;
  private awaited: Change | undefined;
  private deafUntil = 0;

  /** `errors` has each level's, as a share of the statue's size. */
  constructor(
    private readonly session: Session,
    private readonly errors: readonly number[],
    private readonly viewing: () => Viewing,
    private readonly onEntry: () => void,
  ) {}

  /** Whether a change still waits for its answer. */
  get isWaiting(): boolean {
    return this.awaited !== undefined;
  }

  get wasNoticed(): boolean {
    return this.session.changes.at(-1)?.noticed ?? false;
  }

  step(seconds: number): void {
    if (!this.awaited && this.seconds >= this.deafUntil) this.session.quietSeconds += seconds;
    this.seconds += seconds;
    if (this.awaited && this.seconds - this.awaited.seconds >= RESPONSE_SECONDS) this.conclude(this.awaited);
  }

  /** The statue has changed while the target was at `gaze`. It is logged once it has its answer. */
  announce(from: number, to: number, gaze: Point): void {
    const { heightPx, pitchMm, distanceMm } = this.viewing();
    const degreesTo = (point: Point): number =>
      rounded(eccentricityDeg([0, 0], point, distanceMm / (heightPx * pitchMm)));
    this.awaited = {
      seconds: rounded(this.seconds),
      from,
      to,
      direction: to > from ? 'coarser' : 'finer',
      ring: ringOf(gaze),
      pixels: rounded(Math.hypot(...gaze) * heightPx),
      degrees: degreesTo(gaze),
      errorDeg: degreesTo([this.errors[Math.max(from, to)] * STATUE_SIZE, 0]),
      noticed: false,
      reactionSeconds: null,
    };
  }

  ignorePressesFor(seconds: number): void {
    this.deafUntil = Math.max(this.deafUntil, this.seconds + seconds);
  }

  press(): void {
    const { awaited, seconds } = this;
    if (awaited) {
      this.conclude({
        ...awaited,
        noticed: true,
        reactionSeconds: rounded(Math.max(seconds - awaited.seconds, 0)),
      });
      this.ignorePressesFor(ECHO_SECONDS);
    } else if (seconds >= this.deafUntil) {
      this.session.falseAlarms.push({ seconds: rounded(seconds) });
      this.onEntry();
    }
  }

  private conclude(change: Change): void {
    this.session.changes.push(change);
    this.awaited = undefined;
    this.onEntry();
  }
}
