import type { Hit } from '../../renderer/pick.ts';
import type { IconName } from '../shared/icons.ts';
import type { Viewer } from './viewer.ts';

/** Something that the user can do. Shortcuts, the toolbar and the help all come from the list of these. */
export interface Command {
  readonly label: string;
  /** As `KeyboardEvent.key` has it, with letters in lower case. */
  readonly key: string;
  /** With an icon, it has a button on the toolbar. */
  readonly icon?: IconName;
  /** Text beside that icon. */
  readonly caption?: string;
  readonly run: () => unknown;
  /** For a switch. */
  readonly isOn?: () => boolean;
  readonly isOffered?: () => boolean;
}

/** What one capability adds to the page. A new one is a file in features/, and a line in features/index.ts. */
export interface FeatureParts {
  readonly commands?: readonly Command[];
  /** Goes in the View panel. */
  readonly section?: HTMLElement;
  /** Lies over the picture. */
  readonly overlay?: Element;
  /** Is offered each click on the picture before it picks. Returns whether it used it. */
  readonly takeClick?: (hits: readonly Hit[]) => boolean;
  /** Is offered the files that the user opens, before they are read as a model. Returns whether it used them. */
  readonly takeFiles?: (files: readonly File[]) => Promise<boolean>;
}

export type Feature = (viewer: Viewer) => FeatureParts;
