import { flyControls, walkControls } from './first-person.ts';
import { orbitControls } from './orbit.ts';

/** The kinds of controls by name, for pages that let the user choose. */
export const CONTROLS = { orbit: orbitControls, walk: walkControls, fly: flyControls };

export type ControlMode = keyof typeof CONTROLS;

export const isControlMode = (name: string): name is ControlMode => Object.hasOwn(CONTROLS, name);
