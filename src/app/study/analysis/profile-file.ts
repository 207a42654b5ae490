import * as v from 'valibot';
import { parseStored } from '../log/stored-file.ts';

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
  parseStored({ format: PROFILE_FORMAT, noun: 'study profile', schema: PROFILE }, file, bytes);
