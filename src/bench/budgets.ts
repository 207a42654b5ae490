import { checkArgument } from '../errors.ts';
import { METRICS, type Metric } from './metrics.ts';
import { formatNumber } from './report/numbers.ts';
import { type BenchResult, missingScenarios, type Run } from './result.ts';

/** A limit on one metric of some runs, written `[scenario[/variant]:]metric<=value`, or with `>=`. */
export interface Budget {
  readonly text: string;
  /** Matches `scenario` or `scenario/variant`. In it, `*` stands for anything. */
  readonly selector: string;
  readonly metric: Metric;
  readonly bound: '<=' | '>=';
  readonly limit: number;
}

export function parseBudget(text: string): Budget {
  const [, selector = '*', metric, bound, number] =
    /^(?:(.+):)?\s*([\w.]+)\s*(<=|>=)\s*(\S+)\s*$/.exec(text) ?? [];
  const limit = Number(number);
  checkArgument(
    Number.isFinite(limit),
    `A budget reads like "frameMs.p95<=33" or "model/x-ray:fps>=30", in quotes. "${text}" does not.`,
  );
  checkArgument(
    Object.hasOwn(METRICS, metric),
    `A budget has no metric "${metric}". Choose from ${Object.keys(METRICS).join(', ')}.`,
  );
  return {
    text,
    selector: selector.trim(),
    metric: metric as Metric,
    bound: bound as Budget['bound'],
    limit,
  };
}

/** One sentence for each way in which the result breaks a budget. */
export function brokenBudgets(result: BenchResult, budgets: readonly Budget[]): string[] {
  return budgets.flatMap((budget) => {
    const runs = result.runs.filter(
      (run) => isSelected(run, budget) && METRICS[budget.metric](run) !== undefined,
    );
    // A budget that checks nothing would pass for ever. But its runs may be in another shard.
    if (runs.length === 0 && missingScenarios(result).length === 0) return [`${budget.text} matches no run.`];
    return runs.flatMap((run) => {
      const value = METRICS[budget.metric](run) as number;
      const isKept = budget.bound === '<=' ? value <= budget.limit : value >= budget.limit;
      return isKept
        ? []
        : `${budget.text} is broken by ${run.scenario}/${run.variant}, with ${formatNumber(value)}.`;
    });
  });
}

/** `dof` also selects `dof@office.obj`. */
function isSelected({ scenario, variant }: Run, { selector }: Budget): boolean {
  const escaped = selector.split('*').map((part) => part.replace(/[^\w ]/g, '\\$&'));
  const pattern = new RegExp(`^${escaped.join('.*')}$`);
  return [scenario, scenario.split('@')[0]].some(
    (name) => pattern.test(name) || pattern.test(`${name}/${variant}`),
  );
}
