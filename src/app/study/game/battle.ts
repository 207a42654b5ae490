import { ASPECT, clamp, gapBetween, type Point } from './arena.ts';

export const MAGAZINE = 10;
export const FULL_ENERGY = 8;
const SHOT_SECONDS = 0.3;
const RELOAD_SECONDS = 1.2;
/** A target that is left alone for this long fires at the statue. */
const ATTACK_SECONDS = 3.5;
export const BOLT_SECONDS = 0.8;
const POINTS = { hit: 10, kill: 100, struck: -25 };

/** In picture heights. It settles where about two shots in five hit, however good the player is. */
const HIT_RADIUS = { first: 0.045, least: 0.014, most: 0.06, afterHit: 0.92, afterMiss: 1.06 };
/** The sight starts slowly, for fine aim, and speeds up while a key is held. */
const SIGHT_SPEED = { first: 0.16, top: 0.9, gain: 1.6 };

/** Something that happened a moment ago, for the picture to show. */
export interface Flash {
  readonly at: Point;
  age: number;
}

/** The shooting, which is there to hold the player's eyes on the target. */
export class Battle {
  sight: Point = [0, -0.15];
  hitRadius = HIT_RADIUS.first;
  ammunition = MAGAZINE;
  energy = FULL_ENERGY;
  wave = 0;
  shots = 0;
  hits = 0;
  shot: (Flash & { readonly result: 'miss' | 'hit' | 'kill' }) | undefined;
  bolt: Flash | undefined;
  private sightSpeed = SIGHT_SPEED.first;
  private gunSeconds = 0;
  private attackSeconds = ATTACK_SECONDS;

  constructor(public score: number) {}

  aimAt([x, y]: Point): void {
    this.sight = [clamp(x, -ASPECT / 2, ASPECT / 2), clamp(y, -0.5, 0.5)];
  }

  step(seconds: number, push: Point, isFiring: boolean, target: Point): void {
    const isPushed = push[0] !== 0 || push[1] !== 0;
    const faster = Math.min(this.sightSpeed + SIGHT_SPEED.gain * seconds, SIGHT_SPEED.top);
    this.sightSpeed = isPushed ? faster : SIGHT_SPEED.first;
    const stride = this.sightSpeed * seconds;
    this.aimAt([this.sight[0] + push[0] * stride, this.sight[1] + push[1] * stride]);

    if (this.shot) this.shot.age += seconds;
    this.gunSeconds -= seconds;
    if (this.gunSeconds <= 0 && this.ammunition === 0) this.ammunition = MAGAZINE;
    if (this.gunSeconds <= 0 && isFiring) this.fire(target);
    this.attack(seconds, target);
  }

  private fire(target: Point): void {
    const isHit = gapBetween(this.sight, target) <= this.hitRadius;
    const isKill = isHit && this.energy === 1;
    this.shots++;
    this.ammunition--;
    this.gunSeconds = this.ammunition > 0 ? SHOT_SECONDS : RELOAD_SECONDS;
    this.shot = { at: this.sight, age: 0, result: isKill ? 'kill' : isHit ? 'hit' : 'miss' };
    const factor = isHit ? HIT_RADIUS.afterHit : HIT_RADIUS.afterMiss;
    this.hitRadius = clamp(this.hitRadius * factor, HIT_RADIUS.least, HIT_RADIUS.most);
    if (!isHit) return;
    this.hits++;
    this.attackSeconds = ATTACK_SECONDS;
    this.score += isKill ? POINTS.kill : POINTS.hit;
    // The next wave takes its place at once: the player's eyes must not wander.
    this.energy = isKill ? FULL_ENERGY : this.energy - 1;
    this.wave += Number(isKill);
  }

  private attack(seconds: number, target: Point): void {
    this.attackSeconds -= seconds;
    if (this.attackSeconds <= 0) {
      this.attackSeconds = ATTACK_SECONDS;
      this.bolt = { at: target, age: 0 };
    }
    if (!this.bolt) return;
    this.bolt.age += seconds;
    if (this.bolt.age < BOLT_SECONDS) return;
    this.bolt = undefined;
    this.score = Math.max(this.score + POINTS.struck, 0);
  }
}
