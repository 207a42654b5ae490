import type { Analysis, LevelFinding } from './analysis.ts';
import { PROFILE_FORMAT, type StudyProfile } from './profile-file.ts';

export type CurvePoint = readonly [eccentricityDeg: number, errorDeg: number];

/** What `gaze.curve` takes at most. */
const MAX_POINTS = 100;

/**
 * The error that went unnoticed at each eccentricity, over every model. It is cautious: an error is safe only
 * beyond where any smaller one was still noticed. It is empty if nothing was safe.
 */
export function safeCurveOf({ levels }: Analysis): CurvePoint[] {
  const errorByEccentricity = new Map<number, number>();
  let farthestDeg = 0;
  let noticedToDeg = -1;
  const reachOf = ({ safeFromDeg, unsafeToDeg }: LevelFinding): number => safeFromDeg ?? unsafeToDeg ?? 0;
  for (const level of levels.toSorted((a, b) => a.errorDeg - b.errorDeg || reachOf(b) - reachOf(a))) {
    const { errorDeg, safeFromDeg } = level;
    farthestDeg = Math.max(farthestDeg, reachOf(level));
    // A level that was noticed wherever it was tried vouches for nothing, and nor does a coarser one that near.
    if (safeFromDeg === null) noticedToDeg = farthestDeg;
    if (safeFromDeg === null || farthestDeg <= noticedToDeg) continue;
    errorByEccentricity.set(Math.ceil(100 * farthestDeg) / 100, Math.floor(1e4 * errorDeg) / 1e4);
  }
  return [...errorByEccentricity].slice(0, MAX_POINTS);
}

/** With no safe level, its curve allows no more error anywhere than plain level of detail does. */
export function profileOf(analysis: Analysis): StudyProfile {
  const { players, games, simulatedGames, total } = analysis;
  const curve =
    safeCurveOf(analysis)
      .map((point) => point.join(':'))
      .join() || '0:0';
  return {
    format: PROFILE_FORMAT,
    version: 1,
    settings: { gaze: { enabled: true, curve } },
    source: { players: players.length, games, simulatedGames, changes: total.changes },
  };
}
