import { add, lerp, type Vec3 } from '../vector.ts';
import { blend, ellipsoid, type Field, limb, mirrored, placed, within, without } from './kit/fields.ts';
import { curve, times } from './kit/shapes.ts';

// Figures are about 1.8 m tall, stand on the origin, and face +z.

/** A woman in a long dress, who steadies a jar on her shoulder. */
export function waterBearer(): Field {
  const jar = blend(
    0.03,
    ellipsoid([0, 0, 0], [0.115, 0.13, 0.115]),
    limb([0, -0.17, 0], [0, -0.05, 0], 0.04, 0.08),
    limb([0, 0.1, 0], [0, 0.2, 0], 0.04),
    ellipsoid([0, 0.225, 0], [0.07, 0.022, 0.07]),
  );
  return blend(
    0.02,
    gown(0),
    head([0.015, 1.67, 0.01], 18, bun()),
    arm([-0.17, 1.43, 0], [-0.39, 1.56, 0.09], [-0.34, 1.8, 0.03], 0.9),
    arm([0.17, 1.41, 0], [0.35, 1.19, -0.06], [0.19, 1.04, 0.04], 0.9),
    within([-0.22, 1.7, -0.04], 0.28, placed([-0.22, 1.68, -0.04], 0, jar)),
  );
}

/** A winged woman who holds up a wreath. */
export function victory(): Field {
  const wreath: Field = (x, y, z) => {
    const leaves = 0.005 * Math.sin(14 * Math.atan2(y - 2.06, x + 0.3));
    return (
      Math.sqrt((Math.sqrt((x + 0.3) ** 2 + (y - 2.06) ** 2) - 0.095) ** 2 + (z - 0.27) ** 2) - 0.024 - leaves
    );
  };
  return blend(
    0.02,
    gown(1),
    head([0, 1.67, 0.015], -14, bun()),
    arm([-0.17, 1.43, 0], [-0.28, 1.65, 0.14], [-0.3, 1.89, 0.25], 0.9),
    arm([0.17, 1.41, 0], [0.26, 1.15, 0], [0.33, 0.97, 0.15], 0.9),
    within([-0.3, 2.06, 0.27], 0.14, wreath),
    mirrored(placed([0.05, 1.36, -0.09], 32, within([0.32, 0.15, 0], 0.75, wing()))),
  );
}

/** A soldier with a crested helmet, a spear, a round shield and a cloak. */
export function hoplite(): Field {
  const trunk = blend(
    0.05,
    ellipsoid([0, 1.32, 0], [0.175, 0.19, 0.12]),
    ellipsoid([0, 1.1, 0], [0.14, 0.16, 0.1]),
    limb([-0.17, 1.45, -0.01], [0.17, 1.45, -0.01], 0.05),
  );
  const armour = blend(
    0.015,
    trunk,
    mirrored(ellipsoid([0.075, 1.36, 0.075], [0.085, 0.065, 0.055])),
    ellipsoid([0, 1.04, 0], [0.165, 0.03, 0.125]),
  );
  const crest = without(
    0.01,
    ellipsoid([0, 0.13, -0.04], [0.028, 0.14, 0.18]),
    ellipsoid([0, -0.02, 0.06], [0.2, 0.1, 0.2]),
  );
  const helmet = blend(
    0.012,
    without(
      0.012,
      ellipsoid([0, 0.025, -0.012], [0.1, 0.118, 0.116]),
      ellipsoid([0, -0.05, 0.1], [0.07, 0.085, 0.11]),
    ),
    crest,
  );
  const shield = blend(
    0.012,
    (x, y, z) =>
      Math.max(Math.abs(z - 0.045 + 0.55 * (x * x + y * y)) - 0.02, Math.sqrt(x * x + y * y) - 0.28),
    ellipsoid([0, 0, 0.05], [0.07, 0.07, 0.045]),
    (x, y, z) => Math.sqrt((Math.sqrt(x * x + y * y) - 0.28) ** 2 + z * z) - 0.024,
  );
  const cloak = pleated({ top: 1.46, hem: 0.42, radii: [0.17, 0.29], depth: 0.36, folds: 11, relief: 0.014 });
  return blend(
    0.018,
    within([0, 1.25, 0], 0.36, armour),
    pleated({ top: 1.04, hem: 0.72, radii: [0.145, 0.215], depth: 0.8, folds: 22, relief: 0.012 }),
    (x, y, z) => cloak(x, y, z + 0.09 + 0.13 * (1.46 - y)),
    leg([-0.085, 0.9, 0], [-0.1, 0.5, 0.02], [-0.1, 0.07, -0.02]),
    leg([0.085, 0.9, 0], [0.13, 0.51, 0.11], [0.17, 0.07, 0.08]),
    head([0, 1.68, 0.01], -12, helmet),
    arm([-0.2, 1.43, 0], [-0.33, 1.2, 0.04], [-0.39, 1.33, 0.21], 1.15),
    arm([0.2, 1.43, 0], [0.29, 1.17, -0.02], [0.27, 1.06, 0.15], 1.15),
    limb([-0.3, -0.02, 0.22], [-0.44, 2, 0.26], 0.02),
    limb([-0.441, 2.02, 0.26], [-0.453, 2.2, 0.264], 0.042, 0.013),
    within([0.31, 1.04, 0.19], 0.33, placed([0.31, 1.04, 0.19], 42, shield)),
  );
}

/** A dress to the ground, belted high, over a body with one knee forward. */
function gown(twist: number): Field {
  const bodice = blend(
    0.045,
    ellipsoid([0, 1.31, 0], [0.14, 0.17, 0.095]),
    limb([-0.14, 1.44, -0.005], [0.14, 1.43, -0.005], 0.043),
    mirrored(ellipsoid([0.062, 1.32, 0.07], 0.05)),
  );
  const draped: Field = (x, y, z) =>
    bodice(x, y, z) +
    0.005 * Math.sin(90 * (x + 0.5 * (y - 1.3))) * Math.min(Math.max((1.44 - y) * 12, 0), 1);
  const skirt = pleated({
    top: 1.05,
    hem: -0.02,
    radii: [0.15, 0.26],
    depth: 0.82,
    folds: 17,
    relief: 0.026,
    twist,
  });
  const overfold = pleated({
    top: 1.19,
    hem: 0.86,
    radii: [0.105, 0.215],
    depth: 0.8,
    folds: 13,
    relief: 0.018,
    slant: 0.35,
  });
  const knee = blend(
    0.03,
    limb([0.08, 0.9, 0.04], [0.08, 0.54, 0.15], 0.085, 0.062),
    limb([0.08, 0.54, 0.15], [0.13, 0.1, 0.1], 0.06, 0.045),
  );
  return blend(
    0.014,
    within([0, 1.32, 0], 0.26, draped),
    ellipsoid([0, 1.175, 0], [0.128, 0.022, 0.1]),
    overfold,
    blend(0.05, skirt, within([0.1, 0.5, 0.1], 0.5, knee)),
    limb([0.12, 0.03, 0.15], [0.15, 0.02, 0.26], 0.04, 0.032),
  );
}

interface Pleats {
  readonly top: number;
  readonly hem: number;
  /** At the top and at the hem. */
  readonly radii: readonly [number, number];
  /** Front to back, as a share of the width. */
  readonly depth: number;
  readonly folds: number;
  /** The depth of the folds at the hem. */
  readonly relief: number;
  readonly twist?: number;
  /** How much the hem rises towards +x. */
  readonly slant?: number;
}

/** Cloth that hangs around the y axis. */
function pleated({ top, hem, radii, depth, folds, relief, twist = 0, slant = 0 }: Pleats): Field {
  return (x, y, z) => {
    const fall = Math.min(Math.max((top - y) / (top - hem), 0), 1);
    const side =
      (Math.sqrt(x * x + (z / depth) ** 2) - radii[0] - (radii[1] - radii[0]) * fall ** 0.8) * depth;
    const ends = Math.max(y - top, hem + slant * x - y);
    if (Math.max(side, ends) > 0.1) return Math.max(side, ends) - relief;
    const angle = Math.atan2(x, z / depth) + 0.7 * twist * fall * fall;
    const fold = Math.sin(folds * angle + 1.6 * Math.sin(3 * angle + 2 * y));
    return Math.max(side + relief * (0.2 + 0.8 * fall) * fold * 0.7, ends);
  };
}

/** `dress` is hair or a helmet, around the middle of the head. */
function head(center: Vec3, turn: number, dress: Field): Field {
  const skull = blend(
    0.03,
    ellipsoid([0, 0.02, 0], [0.076, 0.088, 0.092]),
    ellipsoid([0, -0.045, 0.025], [0.056, 0.068, 0.062]),
  );
  const face = blend(
    0.012,
    without(0.016, skull, mirrored(ellipsoid([0.034, 0.002, 0.094], [0.023, 0.013, 0.02]))),
    limb([0, 0.014, 0.088], [0, -0.032, 0.106], 0.009, 0.014),
    ellipsoid([0, -0.064, 0.084], [0.022, 0.009, 0.013]),
  );
  const neck = limb([0, -0.06, -0.015], [0, -0.2, -0.025], 0.041, 0.048);
  return within(center, 0.29, placed(center, turn, blend(0.008, blend(0.02, face, neck), dress)));
}

function bun(): Field {
  const hair = blend(
    0.02,
    ellipsoid([0, 0.055, -0.018], [0.098, 0.085, 0.104]),
    ellipsoid([0, 0.04, -0.13], 0.052),
  );
  return (x, y, z) => hair(x, y, z) + 0.004 * Math.sin(110 * (y + 0.6 * z));
}

function arm(shoulder: Vec3, elbow: Vec3, wrist: Vec3, build: number): Field {
  const field = blend(
    0.015,
    ellipsoid(shoulder, 0.056 * build),
    limb(shoulder, elbow, 0.05 * build, 0.038 * build),
    limb(lerp(elbow, wrist, 0.15), wrist, 0.041 * build, 0.026 * build),
    limb(lerp(elbow, wrist, 1.15), lerp(elbow, wrist, 1.28), 0.035 * build, 0.028 * build),
  );
  return within(elbow, 0.38, field);
}

function leg(hip: Vec3, knee: Vec3, ankle: Vec3): Field {
  const calf = add(lerp(knee, ankle, 0.3), [0, 0, -0.018]);
  const field = blend(
    0.02,
    limb(hip, knee, 0.09, 0.054),
    limb(knee, calf, 0.048, 0.06),
    limb(calf, ankle, 0.058, 0.034),
    limb(add(ankle, [0, -0.04, -0.02]), add(ankle, [0.2 * ankle[0], -0.06, 0.15]), 0.044, 0.034),
  );
  return within(knee, 0.58, field);
}

/** Two rows of feathers that hang from a bone in the xy plane. */
function wing(): Field {
  const boneAt = (t: number): Vec3 => curve([0, 0, 0], [0.1, 0.42, 0], [0.42, 0.52, 0], t);
  const feather = (t: number, length: number, depth: number): Field => {
    const angle = -1.35 + 1.55 * t ** 1.4;
    return limb(
      boneAt(t),
      add(boneAt(t), [length * Math.cos(angle), length * Math.sin(angle), 0]),
      0.052,
      0.034,
      depth,
    );
  };
  const feathers = blend(
    0.006,
    ...times(9, (i) => feather(0.12 + 0.11 * i, 0.5 - 0.012 * i, 0.55)),
    ...times(7, (i) => feather(0.1 + 0.14 * i, 0.22, 0.8)),
    ...times(3, (i) => limb(boneAt(i / 3), boneAt((i + 1) / 3), 0.055 - 0.004 * i)),
  );
  // It is flat, so most of the ball around it is empty.
  return (x, y, z) => (Math.abs(z) > 0.11 ? Math.abs(z) - 0.06 : feathers(x, y, z));
}
