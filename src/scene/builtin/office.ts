import { Scene } from '../scene.ts';

/** The floor of the office. */
export function buildOffice(): Scene {
  const scene = new Scene();
  const positions = [-12, 0, -7, -12, 0, 7, 12, 0, 7, 12, 0, -7];
  scene.add({ name: 'floor', mesh: { positions, indices: [0, 1, 2, 0, 2, 3] } });
  return scene;
}
