import * as v from 'valibot';
import { textOf } from '../../../formats/text/encoding.ts';
import { parseStored, toJson } from '../../../stored-file.ts';

export const PROTOCOLS = ['free', 'staircase', 'large-steps'] as const;
export type ProtocolName = (typeof PROTOCOLS)[number];

/** A press counts for a change for this long. */
export const RESPONSE_SECONDS = 2;

const FORMAT = 'pellucid-study';
const upTo = (max: number) => v.pipe(v.number(), v.minValue(0), v.maxValue(max));
const AMOUNT = upTo(1e12);
const COUNT = v.pipe(AMOUNT, v.integer());

const CHANGE = v.object({
  /** Since the shooting began. */
  seconds: AMOUNT,
  /** Places in the session's `levels`. */
  from: COUNT,
  to: COUNT,
  direction: v.picklist(['coarser', 'finer']),
  /** From the target to the statue's centre: the ring from 0, CSS pixels, and degrees at the eye. */
  ring: COUNT,
  pixels: AMOUNT,
  degrees: upTo(180),
  /** The geometric error of the coarser of the two levels, at the eye. */
  errorDeg: upTo(90),
  noticed: v.boolean(),
  reactionSeconds: v.nullable(AMOUNT),
});

const SESSION = v.pipe(
  v.object({
    id: v.string(),
    player: v.string(),
    /** A program played, not a person. */
    simulated: v.boolean(),
    startedAt: v.string(),
    protocol: v.picklist(PROTOCOLS),
    completed: v.boolean(),
    model: v.string(),
    /** Triangles, finest first. */
    levels: v.array(COUNT),
    /** When the game began. `drawnHeightPx` is the height that the picture was rendered at. */
    screen: v.object({ heightPx: AMOUNT, drawnHeightPx: AMOUNT, pitchMm: AMOUNT, distanceMm: AMOUNT }),
    shots: COUNT,
    hits: COUNT,
    score: v.number(),
    /** Time in which a press would have been a false alarm. */
    quietSeconds: AMOUNT,
    changes: v.array(CHANGE),
    falseAlarms: v.array(v.object({ seconds: AMOUNT })),
  }),
  v.check(
    ({ changes, levels }) => changes.every(({ from, to }) => Math.max(from, to) < levels.length),
    'A change names a level that the model does not have',
  ),
);

const LOG = { format: FORMAT, noun: 'a study log', schema: v.object({ sessions: v.array(SESSION) }) };

/** One change of the statue's level. */
export type Change = v.InferOutput<typeof CHANGE>;
/** One game of one player. */
export type Session = v.InferOutput<typeof SESSION>;

export const parseLog = (file: string, bytes: Uint8Array): Session[] =>
  parseStored(LOG, textOf(bytes), file).sessions;

export const logToJson = (sessions: readonly Session[]): string =>
  toJson({ format: FORMAT, version: 1, sessions });

/** Logs that were saved at different times share games. Each counts once, in its fullest copy. */
export function distinctSessions(sessions: readonly Session[]): Session[] {
  const progressOf = ({ changes, falseAlarms, completed }: Session): number =>
    changes.length + falseAlarms.length + Number(completed);
  const fullestLast = sessions.toSorted((a, b) => progressOf(a) - progressOf(b));
  const byId = new Map(fullestLast.map((session) => [session.id, session]));
  return [...byId.values()].sort((a, b) => a.startedAt.localeCompare(b.startedAt));
}
