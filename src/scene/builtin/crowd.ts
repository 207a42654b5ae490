import { centerOf } from '../bounds.ts';
import type { CameraPose } from '../camera.ts';
import { createMesh, type MeshData } from '../mesh.ts';
import { Scene } from '../scene.ts';
import type { Vec3 } from '../vector.ts';
import { Model } from './kit/model.ts';
import { noise } from './kit/random.ts';
import { times } from './kit/shapes.ts';
import { STATUE_NAMES, statue } from './statues.ts';

const SPACING = 2.6;
/** Another model is scaled to fit a box of this width and height. */
const MEMBER_WIDTH = 1.8;
const MEMBER_HEIGHT = 2.6;
const GROUND_MARGIN = 12;

/** Where a member of the crowd stands, and how many degrees it is turned about y. */
export interface CrowdPlace {
  readonly position: Vec3;
  readonly turn: number;
}

/** Places fill square rings from the centre outwards, so a member's place does not depend on the count. */
export function crowdPlace(member: number): CrowdPlace {
  const ring = Math.ceil((Math.sqrt(member + 1) - 1) / 2);
  const step = ring > 0 ? member - (2 * ring - 1) ** 2 : 0;
  const side = ring > 0 ? Math.floor(step / (2 * ring)) : 0;
  const along = step - side * 2 * ring - ring;
  const x = side === 0 ? along : side === 1 ? ring : side === 2 ? -along : -ring;
  const z = side === 0 ? -ring : side === 1 ? along : side === 2 ? ring : -along;
  return { position: [SPACING * x, 0, SPACING * z], turn: 70 * noise(1, member) - 25 };
}

/** Statues on a plain. With `model`, that mesh is scaled to their size and stands in every place instead. */
export function buildCrowd(count: number, model?: MeshData): Scene {
  const scene = new Scene();
  const members = model
    ? [fitted(model)]
    : STATUE_NAMES.map((name) => ({ mesh: statue(name), scale: 1, foot: [0, 0, 0] }));
  for (let member = 0; member < count; member++) {
    const { mesh, scale, foot } = members[member === 0 ? 0 : Math.floor(members.length * noise(2, member))];
    const { position, turn } = crowdPlace(member);
    const sine = scale * Math.sin((turn * Math.PI) / 180);
    const cosine = scale * Math.cos((turn * Math.PI) / 180);
    const x = position[0] - cosine * foot[0] - sine * foot[2];
    const z = position[2] + sine * foot[0] - cosine * foot[2];
    scene.add({
      mesh,
      matrix: [cosine, 0, -sine, 0, 0, scale, 0, 0, sine, 0, cosine, 0, x, -scale * foot[1], z, 1],
    });
  }
  const width = SPACING * Math.sqrt(count) + 2 * GROUND_MARGIN;
  const ground = new Model('ground').box(
    { name: 'asphalt', color: '#77746f', roughness: 1 },
    [width, 0.2, width],
    [0, -0.1, 0],
  );
  scene.add({ name: 'ground', mesh: ground.build() });
  scene.camera = viewAt(0);
  scene.cameraPath = times(33, (step) => viewAt(step / 32));
  return scene;
}

/** Above the heads, down an aisle, turning slowly to one side. */
function viewAt(t: number): CameraPose {
  const eye: Vec3 = [SPACING / 2, 3.9, 12 - 16 * t];
  const heading = 0.3 + 0.5 * t;
  return { eye, target: [eye[0] - 10 * Math.sin(heading), 0.8, eye[2] - 10 * Math.cos(heading)], fov: 45 };
}

/** The scale that gives a mesh a statue's size, and the point of it that stands on the ground. */
function fitted(mesh: MeshData): { mesh: MeshData; scale: number; foot: Vec3 } {
  const { bounds } = createMesh(mesh);
  const [width, height, depth] = bounds.max.map((high, axis) => high - bounds.min[axis]);
  const scale = Math.min(MEMBER_WIDTH / Math.max(width, depth), MEMBER_HEIGHT / height);
  const [x, , z] = centerOf(bounds);
  return { mesh, scale: Number.isFinite(scale) ? scale : 1, foot: [x, bounds.min[1], z] };
}
