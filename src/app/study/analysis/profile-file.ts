import * as v from 'valibot';
import { textOf } from '../../../formats/text/encoding.ts';
import { parseStored } from '../../../stored-file.ts';

export const PROFILE_FORMAT = 'pellucid-profile';

const PROFILE = v.object({
  format: v.literal(PROFILE_FORMAT),
  version: v.literal(1),
  /** For `renderer.setSettings`. */
  settings: v.object({ gaze: v.object({ enabled: v.boolean(), curve: v.string() }) }),
  /** What it rests on. */
  source: v.object({
    players: v.number(),
    games: v.number(),
    simulatedGames: v.number(),
    changes: v.number(),
  }),
});

export type StudyProfile = v.InferOutput<typeof PROFILE>;

export const parseProfile = (file: string, bytes: Uint8Array): StudyProfile =>
  parseStored({ format: PROFILE_FORMAT, noun: 'a study profile', schema: PROFILE }, textOf(bytes), file);
