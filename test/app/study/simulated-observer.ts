import { axesOf, tanHalfFov } from '../../../src/scene/camera.ts';
import { dot, subtract } from '../../../src/scene/vector.ts';

// This observer is SIMULATED. It tests the game and the analysis, and says nothing about what people notice.

const STEP_SECONDS = 0.1;
const REACTION_SECONDS = 0.5;

/**
 * Plays a game to its end by key presses. It notices a change exactly when the target is nearer to the statue than
 * `thresholdsDeg` of the coarser level, and works that angle out for itself from the scene and the camera.
 */
export function playAsSimulatedObserver(play, { thresholdsDeg, pictureHeightMm, distanceMm }) {
  const { game, renderer } = play;
  const objects = [...renderer.scene.objects()];
  const statue = objects.find(({ name }) => name === 'statue');
  const keys = new Keyboard();
  let { level } = statue;
  let answerIn = Number.POSITIVE_INFINITY;

  for (let step = 0; !game.isOver; step++) {
    if (step > 5000) throw new Error('The game does not end.');
    play.advance(STEP_SECONDS);
    const target = objects.find(({ name, visible }) => name === 'target' && visible);
    if (!target) {
      keys.hold(steer(game.drive));
      continue;
    }
    const gaze = inPicture(target.matrix.slice(12, 15), renderer.camera);
    const degrees = (Math.atan((Math.hypot(...gaze) * pictureHeightMm) / distanceMm) * 180) / Math.PI;
    if (statue.level !== level && degrees < thresholdsDeg[Math.max(level, statue.level)])
      answerIn = REACTION_SECONDS;
    level = statue.level;
    answerIn -= STEP_SECONDS;
    keys.hold([...aim(game.battle.sight, gaze), answerIn <= 0 && 'KeyE']);
    if (answerIn <= 0) answerIn = Number.POSITIVE_INFINITY;
  }
  keys.hold([]);
}

/** North to the last street before the parks, along it to the middle, then north again. */
function steer({ x, z, heading }) {
  const [goalX, goalZ] = z > 35 ? [x, 0] : Math.abs(x) > 5 ? [0, 30] : [0, 0];
  const turn = Math.atan2(goalX - x, z - goalZ) - heading;
  return [Math.abs(turn) < 0.6 && 'ArrowUp', turn > 0.15 && 'ArrowRight', turn < -0.15 && 'ArrowLeft'];
}

function aim(sight, gaze) {
  const [x, y] = gaze.map((value, axis) => value - sight[axis]);
  return [
    x > 0.02 && 'KeyD',
    x < -0.02 && 'KeyA',
    y > 0.02 && 'KeyW',
    y < -0.02 && 'KeyS',
    Math.hypot(x, y) < 0.06 && 'Space',
  ];
}

/** In picture heights from the centre, where the statue is. */
function inPicture(point, camera) {
  const { right, up, forward } = axesOf(camera);
  const offset = subtract(point, camera.eye);
  return [right, up].map((axis) => dot(offset, axis) / dot(offset, forward) / (2 * tanHalfFov(camera)));
}

class Keyboard {
  private held = [];

  hold(wanted) {
    const codes = wanted.filter(Boolean);
    for (const code of this.held)
      if (!codes.includes(code)) dispatchEvent(new KeyboardEvent('keyup', { code }));
    for (const code of codes)
      if (!this.held.includes(code)) dispatchEvent(new KeyboardEvent('keydown', { code }));
    this.held = codes;
  }
}
