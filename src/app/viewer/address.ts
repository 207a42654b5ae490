import { checkArgument, messageOf } from '../../errors.ts';
import { checkUpAxis, type UpAxis } from '../../formats/assemble-scene.ts';
import type { ElevationOptions } from '../../formats/dem/options.ts';
import { CAMERA_KEYS, formatCamera, parseCamera } from '../../renderer/controls/camera-text.ts';
import { CONTROLS, type ControlMode, isControlMode } from '../../renderer/controls/modes.ts';
import type { Settings } from '../../renderer/settings/schema.ts';
import {
  DEFAULT_SETTINGS,
  flattenSettings,
  formatSettings,
  parseSettings,
} from '../../renderer/settings/settings.ts';
import type { Camera, CameraPose } from '../../scene/camera.ts';
import { ELEVATION_KEYS, formatElevation, parseElevation } from './elevation-text.ts';
import { formatRanges, type IdRanges, parseRanges } from './id-ranges.ts';
import type { Look } from './looks.ts';

const VERSION = 1;
const OWN_KEYS: readonly string[] = [
  'v',
  'scene',
  'name',
  'up',
  'controls',
  'pick',
  'hide',
  ...CAMERA_KEYS,
  ...ELEVATION_KEYS,
];
/** What mail and social sites add to a link. */
const TRACKING_KEY = /^(utm_.*|.*clid|ref)$/;
/** Servers refuse long addresses. */
const MAX_HIDE_LENGTH = 4000;

/** Which model. A file on the user's own computer has a name, and no `scene`. */
export interface SceneAddress {
  /** A URL, or the name of a built-in scene. */
  readonly scene?: string;
  readonly name?: string;
  readonly up?: UpAxis;
  readonly elevation?: ElevationOptions;
}

/** How a model is shown. What is left out is as the scene opens by itself. */
export interface ViewState {
  readonly camera?: Partial<CameraPose>;
  readonly look?: Look;
  readonly controls?: ControlMode;
  readonly picked?: number;
  readonly hidden?: IdRanges;
}

export interface Address {
  readonly source: SceneAddress;
  readonly view: ViewState;
  /** What is wrong with the parts that were left out. The rest of the address still counts. */
  readonly problems: readonly string[];
}

export function parseAddress(query: string): Address {
  const pairs = new URLSearchParams(query);
  const problems: string[] = [];
  const read = <T>(key: string, parse: (text: string) => T): T | undefined => {
    const text = pairs.get(key);
    try {
      return text === null ? undefined : parse(text);
    } catch (error) {
      problems.push(messageOf(error));
      return undefined;
    }
  };

  read('v', (text) =>
    checkArgument(
      text === String(VERSION),
      `The link is of version ${text}, and this viewer reads version ${VERSION}.`,
    ),
  );
  const settings = [...new Set(pairs.keys())]
    .filter((key) => !OWN_KEYS.includes(key) && !TRACKING_KEY.test(key))
    .flatMap((key) => read(key, (text) => flattenSettings(parseSettings([[key, text]]))) ?? []);
  const readGroup = <T>(keys: readonly string[], parse: (textOf: (key: string) => string | null) => T) => {
    const given = keys.find((key) => pairs.has(key));
    return given === undefined ? undefined : read(given, () => parse((key) => pairs.get(key)));
  };
  return {
    source: {
      scene: pairs.get('scene') || undefined,
      name: pairs.get('name') || undefined,
      up: read('up', parseUp),
      elevation: readGroup(ELEVATION_KEYS, parseElevation),
    },
    view: {
      camera: readGroup(CAMERA_KEYS, parseCamera),
      // A link with a version lists every setting that is not at its default. One typed by hand adds to the scene's look.
      look: Object.fromEntries([...(pairs.has('v') ? flattenSettings(DEFAULT_SETTINGS) : []), ...settings]),
      controls: read('controls', parseMode),
      picked: read('pick', (text) => parseRanges(text)[0][0]),
      hidden: read('hide', parseRanges),
    },
    problems,
  };
}

/** Everything that a link restores. */
export interface Snapshot extends Omit<ViewState, 'look'> {
  readonly source: SceneAddress;
  readonly camera: Camera;
  readonly settings: Settings;
}

export const canListHidden = (hidden: IdRanges): boolean =>
  hidden.length < MAX_HIDE_LENGTH && formatRanges(hidden).length <= MAX_HIDE_LENGTH;

export function formatAddress({ source, camera, settings, controls, picked, hidden = [] }: Snapshot): string {
  const pairs = [
    ['v', String(VERSION)],
    ['scene', source.scene],
    ['name', source.name],
    ['up', source.up],
    ...formatElevation(source.elevation),
    ...formatCamera(camera),
    ['controls', controls === 'orbit' ? '' : controls],
    ['pick', picked?.toString()],
    ['hide', canListHidden(hidden) ? formatRanges(hidden) : ''],
  ].filter((pair): pair is [string, string] => Boolean(pair[1]));
  const query = new URLSearchParams([...pairs, ...formatSettings(settings)]);
  // These need no escape in a query, and people read links.
  return `?${query.toString().replace(/%(2C|2F|3A)/g, (escaped) => decodeURIComponent(escaped))}`;
}

/** Where a scene would be fetched from, if that is not the site of the page itself. */
export function foreignHostOf(scene: string, pageUrl: string): string | undefined {
  if (scene.startsWith('scene:') || !URL.canParse(scene, pageUrl)) return undefined;
  const { origin, host, protocol } = new URL(scene, pageUrl);
  return origin !== 'null' && origin === new URL(pageUrl).origin
    ? undefined
    : host || `a ${protocol} address`;
}

function parseUp(text: string): UpAxis {
  checkUpAxis(text as UpAxis);
  return text as UpAxis;
}

function parseMode(text: string): ControlMode {
  checkArgument(
    isControlMode(text),
    `The controls are one of ${Object.keys(CONTROLS).join(', ')}, not "${text}".`,
  );
  return text;
}
