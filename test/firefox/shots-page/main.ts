import { requestDevice } from '../../../src/gpu/device.ts';
import { createRenderer } from '../../../src/index.ts';
import { readLastPicture } from '../../../src/renderer/readback.ts';
import { SHOT_SIZE, SHOTS } from '../../pictures/shots.ts';
import { ball, cube, FRONT, sceneOf } from '../../support/shapes.ts';

/** One for all shots, so that they share its pipelines. */
const sharedDevice = requestDevice('compat');

/** The pixels of a shot in base64, and what WebGPU objected to on the way. */
globalThis.drawShot = async (name) => {
  const { scene, settings, frames = 1, focus } = SHOTS[name];
  const device = await sharedDevice;
  const errors = [];
  device.onuncapturederror = ({ error }) => errors.push(error.message);
  const canvas = new OffscreenCanvas(SHOT_SIZE.width, SHOT_SIZE.height);
  const renderer = await createRenderer(canvas, { scene: await scene(), device, settings });
  try {
    if (focus) renderer.focus(renderer.scene.select(focus));
    for (let frame = 0; frame < frames; frame++) await renderer.render();
    const { data } = await renderer.readPixels();
    return { base64: new Uint8Array(data).toBase64(), errors };
  } finally {
    renderer.dispose();
  }
};

/** The middle of the first picture in x-ray, of a red cube in a grey ball that is large enough to compile ahead for. */
globalThis.drawHint = async () => {
  const device = await sharedDevice;
  const errors = [];
  device.onuncapturederror = ({ error }) => errors.push(error.message);
  const scene = sceneOf([ball(170, { color: '#808080' })]);
  scene.add({ mesh: cube({ color: '#ff0000' }), scale: 0.3 });
  const settings = { background: '#000000', xray: { technique: 'uniform' } };
  const renderer = await createRenderer(new OffscreenCanvas(64, 64), {
    scene,
    device,
    settings,
    camera: FRONT,
  });
  try {
    await renderer.renderOnce(0, 'sketchable');
    const { session } = renderer.keeper;
    const [red, green] = (await readLastPicture(session)).data.subarray(4 * (64 * 32 + 32));
    return { triangles: scene.triangleCount, isHint: session.lacksXray, red, green, errors };
  } finally {
    renderer.dispose();
  }
};
