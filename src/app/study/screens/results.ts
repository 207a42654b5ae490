import { toJson } from '../../../stored-file.ts';
import { button } from '../../shared/buttons.ts';
import { acceptDrops, chooseFiles } from '../../shared/choose-files.ts';
import { el, setChildren } from '../../shared/dom.ts';
import { download } from '../../shared/download.ts';
import { countOf } from '../../shared/format.ts';
import type { Notices } from '../../shared/notices.ts';
import { analyze } from '../analysis/analysis.ts';
import { profileOf } from '../analysis/profile.ts';
import { reportSections, reportToHtml } from '../analysis/report.ts';
import { logToCsv } from '../log/csv.ts';
import { distinctSessions, logToJson, parseLog, type Session } from '../log/log.ts';
import type { LogStore } from '../log/store.ts';

/** The analysis of this browser's games, and of any logs that are opened beside them. */
export function resultsScreen(store: LogStore, notices: Notices, onPlay: () => void): HTMLElement {
  const element = el('div', { className: 'stack report' });
  let opened: Session[] = [];

  const openLogs = async (coming: Promise<File[]>): Promise<void> => {
    notices.clear();
    for (const file of await coming) {
      try {
        opened = [...opened, ...parseLog(file.name, new Uint8Array(await file.arrayBuffer()))];
      } catch (error) {
        notices.error(error);
      }
    }
    update();
  };
  const deleteLog = (count: number): void => {
    if (!confirm(`Delete ${countOf(count, 'game')} from this browser? Files that you saved are kept.`))
      return;
    store.clear();
    update();
  };
  const update = (): void => {
    const own = store.load();
    const sessions = distinctSessions([...own, ...opened]);
    const actions = el(
      'div',
      { className: 'row' },
      button(own.length > 0 ? 'Play again' : 'Play', onPlay, 'primary'),
      button("Add other players' logs…", () => openLogs(chooseFiles({ accept: ['.json'], multiple: true }))),
      own.length > 0 && button('Delete my log', () => deleteLog(own.length), 'quiet'),
    );
    const empty = el(
      'p',
      { className: 'muted' },
      'There are no games yet. Play one, or open logs that were saved as JSON.',
    );
    setChildren(element, actions, ...(sessions.length > 0 ? findings(sessions) : [empty]));
  };

  acceptDrops(element, (files) => openLogs(files).catch((error) => notices.error(error)));
  update();
  return element;
}

function findings(sessions: readonly Session[]): HTMLElement[] {
  const analysis = analyze(sessions);
  const profile = profileOf(analysis);
  const save = (label: string, name: string, write: () => string): HTMLElement =>
    button(label, () => download(name, write()));
  const query = new URLSearchParams({
    scene: 'scene:crowd',
    'gaze.enabled': 'true',
    'gaze.source': 'pointer',
    'gaze.curve': profile.settings.gaze.curve,
  });
  const exports = el(
    'div',
    { className: 'row' },
    save('Save log as JSON', 'study-log.json', () => logToJson(sessions)),
    save('Save log as CSV', 'study-log.csv', () => logToCsv(sessions)),
    save('Save report', 'study-report.html', () => reportToHtml(analysis)),
    save('Save profile', 'study-profile.json', () => toJson(profile)),
    el('a', { href: `../?${query}` }, 'Try the profile in the viewer'),
  );
  const report = el('div', { className: 'stack' });
  report.innerHTML = reportSections(analysis).text;
  return [exports, report];
}
