import { plotChart } from '../../../bench/report/charts.ts';
import { cautions, table } from '../../../bench/report/html.ts';
import { html, type Markup, trusted } from '../../../bench/report/markup.ts';
import benchmarkCss from '../../benchmark/report.css?inline';
import themeCss from '../../shared/theme.css?inline';
import { type Analysis, SAFE_SHARE } from './analysis.ts';
import { cautionsOf, plotsOf, summaryOf, tablesOf } from './findings.ts';
import reportCss from './report.css?inline';

/** Every name in it is escaped. */
export function reportSections(analysis: Analysis): Markup {
  return html`<section class="card stack"><h2>${summaryOf(analysis)}</h2>${cautions(cautionsOf(analysis))}
    <div class="plots">${plotsOf(analysis).map(plotChart)}</div>
    <p class="muted">Eccentricity is the angle at the eye from the target to the statue. A change counts for the coarser of
    its two levels. A level is safe from where fewer than ${100 * SAFE_SHARE}% of its changes are noticed.</p></section>
    <section class="card stack">${tablesOf(analysis).map(table)}</section>`;
}

/** One page that needs no other file and no script. */
export function reportToHtml(analysis: Analysis): string {
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Pellucid study</title><style>${trusted(themeCss + benchmarkCss + reportCss)}</style></head>
<body><main class="page report"><h1>Pellucid study</h1>${reportSections(analysis)}</main></body></html>
`.text;
}
