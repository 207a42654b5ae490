import { describe, expect, it, onTestFinished } from 'vitest';
import { createRenderer, Scene } from '../../../src/index.ts';
import { flyControls, walkControls } from '../../../src/renderer/controls/first-person.ts';
import { MotionResolution } from '../../../src/renderer/controls/motion-resolution.ts';
import { rangeOf } from '../../../src/renderer/controls/moves.ts';
import { orbitControls } from '../../../src/renderer/controls/orbit.ts';
import { add, distance } from '../../../src/scene/vector.ts';
import { testDevice } from '../../support/gpu.ts';
import { EXACT, testRenderer } from '../../support/render.ts';

const TRIANGLE = {
  positions: new Float32Array([-1, -1, 0, 1, -1, 0, 0, 1, 0]),
  indices: new Uint32Array([0, 1, 2]),
};
const FAR_AWAY = [1842022, 10, -5173301];

async function rendererInPage({ scale = 1, position = [0, 0, 0], ...options } = {}) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = 'width: 64px; height: 64px';
  const scene = new Scene();
  scene.add({ mesh: TRIANGLE, scale, position });
  const renderer = await createRenderer(canvas, {
    scene,
    settings: EXACT,
    device: await testDevice('compat'),
    ...options,
  });
  onTestFinished(() => {
    renderer.dispose();
    canvas.remove();
  });
  return renderer;
}

function tap({ canvas }, code) {
  for (const type of ['keydown', 'keyup']) canvas.dispatchEvent(new KeyboardEvent(type, { code }));
}

function turnWheel({ canvas }, deltaY) {
  const { x, y } = canvas.getBoundingClientRect();
  canvas.dispatchEvent(new WheelEvent('wheel', { deltaY, clientX: x + 32, clientY: y + 32 }));
}

describe('orbit controls', () => {
  it.each([1e-3, 1e5])('stop zooming at limits that suit a far model of size %f', async (scale) => {
    const renderer = await rendererInPage({
      scale,
      position: FAR_AWAY,
      camera: { projection: 'orthographic' },
    });
    orbitControls(renderer);
    for (let notch = 0; notch < 200; notch++) turnWheel(renderer, -300);
    expect(rangeOf(renderer.camera) / scale).toBeLessThan(0.01);
    for (let notch = 0; notch < 200; notch++) turnWheel(renderer, 300);
    expect(rangeOf(renderer.camera) / scale).toBeCloseTo(200 * Math.SQRT2, 0);
  });

  it('head for the surface under the pointer, not for a target in mid-air', async () => {
    const renderer = await rendererInPage({ camera: { eye: [0, 0, 5], target: [0, 0, 4] } });
    orbitControls(renderer);
    turnWheel(renderer, -100);
    await expect.poll(() => renderer.camera.target[2], { timeout: 60_000 }).toBeCloseTo(0, 3);
  });
});

describe('walking and flying', () => {
  const lookingDown = { eye: FAR_AWAY, target: add(FAR_AWAY, [0, -3, -4]) };

  it.each([
    ['walks on the level', walkControls, [0, 0, -1]],
    ['flies where it looks', flyControls, [0, -0.6, -0.8]],
  ])('%s', async (_, controls, step) => {
    const renderer = await rendererInPage({ camera: lookingDown });
    // A tap is worth a thirtieth of a second.
    controls(renderer, { speed: 30 });
    tap(renderer, 'KeyW');
    expect(distance(renderer.camera.eye, add(FAR_AWAY, step))).toBeLessThan(1e-6);
  });

  it('goes on while a key is held, and stops when the canvas loses the focus', async () => {
    const renderer = await rendererInPage();
    flyControls(renderer);
    renderer.canvas.dispatchEvent(new KeyboardEvent('keydown', { code: 'KeyE' }));
    const [, height] = renderer.camera.eye;
    await expect.poll(() => renderer.camera.eye[1]).toBeGreaterThan(height);
    renderer.canvas.dispatchEvent(new FocusEvent('blur'));
    const { camera } = renderer;
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    expect(renderer.camera).toBe(camera);
  });
});

describe('all controls', () => {
  it.each(['controls', 'renderer'])('end with the %s, and leave the canvas as it was', async (ending) => {
    const renderer = await rendererInPage();
    const { camera, canvas } = renderer;
    const markup = canvas.outerHTML;
    const owners = { renderer, controls: orbitControls(renderer) };
    owners[ending].dispose();
    tap(renderer, 'ArrowLeft');
    turnWheel(renderer, 100);
    expect(renderer.camera).toBe(camera);
    expect(canvas.outerHTML).toBe(markup);
  });

  it('refuse a canvas that is not in a page, and a bad speed', async () => {
    const renderer = await testRenderer(new Scene());
    expect(() => orbitControls(renderer)).toThrow(/canvas of a page/);
    expect(() => walkControls(renderer, { speed: -1 })).toThrow(/speed/);
  });
});

it('draws fewer pixels on a software adapter while the camera moves, and all of them at rest', async () => {
  const renderer = await rendererInPage();
  const { width } = renderer.canvas;
  const widths = [];
  new MotionResolution(renderer);
  renderer.on('frame', (stats) => widths.push(stats.width));
  renderer.start();
  const moving = setInterval(() => renderer.setCamera({ fov: 40 }), 10);
  await expect.poll(() => widths.some((drawn) => drawn < width), { timeout: 60_000 }).toBe(true);
  clearInterval(moving);
  await expect.poll(() => widths.at(-1), { timeout: 60_000 }).toBe(width);
});
