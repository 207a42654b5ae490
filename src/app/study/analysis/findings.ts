import type { Plot, Table } from '../../../bench/result.ts';
import { type Analysis, groupBy, type LevelFinding, type Rate, SAFE_SHARE } from './analysis.ts';
import { safeCurveOf } from './profile.ts';

/** Fewer changes than this give a rough profile. One game has about 20. */
const FEW_CHANGES = 100;

const percent = (share: number | null): string | null =>
  share === null ? null : `${Math.round(100 * share)}%`;
const shareOf = ({ noticed, changes }: Rate): number | null => (changes > 0 ? noticed / changes : null);

export function summaryOf({ total, players, games }: Analysis): string {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  const found = `${total.noticed} of ${counted(total.changes, 'change')} noticed, and ${counted(total.falseAlarms, 'false alarm')}`;
  return `${counted(games, 'game')} by ${counted(players.length, 'player')}: ${found}.`;
}

/** What a reader must know before trusting the rest. */
export function cautionsOf(analysis: Analysis): string[] {
  const { games, simulatedGames, unfinishedGames, total } = analysis;
  return [
    simulatedGames > 0 &&
      `A simulated observer played ${simulatedGames} of ${games} games. Those say nothing about what people notice.`,
    unfinishedGames > 0 && `Unfinished games: ${unfinishedGames}. Their changes count too.`,
    total.changes < FEW_CHANGES &&
      `With fewer than ${FEW_CHANGES} changes, the profile is rough. Play more games.`,
    total.chanceShare > SAFE_SHARE &&
      `False alarms are so frequent that chance alone would catch ${percent(total.chanceShare)} of changes.`,
    safeCurveOf(analysis).length === 0 &&
      'No level went unnoticed anywhere, so the profile allows no more error.',
  ].filter((caution) => caution !== false);
}

export function tablesOf(analysis: Analysis): Table[] {
  const rates = (by: string, rows: readonly Rate[]): Table => ({
    title: `Noticed by ${by}`,
    columns: [by, 'changes', 'noticed', 'share'],
    rows: rows.map((rate) => [rate.name, rate.changes, rate.noticed, percent(shareOf(rate))]),
  });
  const players = {
    title: 'Players',
    columns: ['player', 'games', 'changes', 'noticed', 'false alarms', 'by chance', 'shots that hit'],
    rows: analysis.players.map((player) => [
      player.simulated ? `${player.name} (simulated)` : player.name,
      player.games,
      player.changes,
      percent(shareOf(player)),
      player.falseAlarms,
      percent(player.chanceShare),
      percent(player.hitShare),
    ]),
  };
  const levels = byModel(analysis).map((findings) => ({
    title: `Eccentricity by level, in degrees: ${findings[0].model}`,
    columns: [
      'triangles',
      'error',
      'noticed',
      'mean',
      'deviation',
      'unnoticed',
      'mean',
      'deviation',
      'safe from',
    ],
    rows: findings.map(({ triangles, errorDeg, noticed, unnoticed, safeFromDeg }) => [
      triangles,
      errorDeg,
      ...[noticed, unnoticed].flatMap(({ count, mean, deviation }) => [count, mean, deviation]),
      safeFromDeg,
    ]),
  }));
  return [
    players,
    ...levels,
    rates('eccentricity', analysis.byEccentricity),
    rates('model', analysis.byModel),
    rates('direction', analysis.byDirection),
    rates('protocol', analysis.byProtocol),
  ];
}

export function plotsOf(analysis: Analysis): Plot[] {
  const eccentricity = { label: 'eccentricity (degrees)' };
  const safeZones = byModel(analysis).map((findings) => {
    const line = (name: string, read: (level: LevelFinding) => number | null): Plot['series'][number] => ({
      name,
      points: findings.flatMap((level) =>
        read(level) === null ? [] : { x: level.triangles, y: read(level) as number },
      ),
    });
    return {
      title: `Safe zone: ${findings[0].model}`,
      x: { label: 'triangles', log: true },
      y: eccentricity,
      series: [
        line('unnoticed, mean', ({ unnoticed }) => unnoticed.mean),
        line('noticed, mean', ({ noticed }) => noticed.mean),
        line('safe from', ({ safeFromDeg }) => safeFromDeg),
      ],
    };
  });
  const shares = analysis.byEccentricity.map((rate) => ({
    x: rate.meanDeg,
    y: (100 * rate.noticed) / rate.changes,
  }));
  const curve = safeCurveOf(analysis).map(([x, y]) => ({ x, y }));
  return [
    {
      title: 'Changes noticed',
      x: eccentricity,
      y: { label: '%' },
      series: [{ name: 'all levels', points: shares }],
    },
    ...safeZones,
    {
      title: 'Profile',
      x: eccentricity,
      y: { label: 'geometric error (degrees)' },
      series: [{ name: 'goes unnoticed', points: curve.length > 0 ? [{ x: 0, y: 0 }, ...curve] : [] }],
    },
  ];
}

const byModel = ({ levels }: Analysis): LevelFinding[][] => groupBy(levels, ({ model }) => model);
