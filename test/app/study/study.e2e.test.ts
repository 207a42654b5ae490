import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { logToJson } from '../../../src/app/study/log/log.ts';
import { pellucid, temporaryFolder } from '../../e2e/pellucid.ts';
import { lumpyBall } from '../../passes/perception/support.ts';
import { buttonOf, startSite, textOf } from '../viewer/support.ts';
import { session } from './support.ts';

function fileIn(folder, name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

function objOf({ positions, indices }) {
  const lines = (values, format) =>
    values.flatMap((_, i) => (i % 3 === 0 ? format(values.slice(i, i + 3)) : []));
  return [
    ...lines(positions, (xyz) => `v ${xyz.join(' ')}`),
    ...lines(indices, (face) => `f ${face.map((i) => i + 1).join(' ')}`),
  ].join('\n');
}

test('the command makes a profile, a report and a table from many logs', async () => {
  const cwd = temporaryFolder();
  fileIn(cwd, 'a.json', logToJson([session({ player: '=1+1' })]));
  fileIn(cwd, 'b.json', logToJson([session({ player: '=1+1' }), session({ id: 'second', player: '<b>' })]));
  const args = [
    'study',
    'a.json',
    'b.json',
    '-o',
    'profile.json',
    '--report',
    'report.html',
    '--csv',
    'log.csv',
  ];
  const { status, stdout, stderr } = await pellucid(args, { cwd });
  expect(status).toBe(0);
  expect(stdout).toContain('2 games by 2 players: 4 of 10 changes noticed, and 2 false alarms.');
  expect(stderr).toContain('simulated observer');
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  expect(JSON.parse(read('profile.json'))).toMatchObject({
    format: 'pellucid-profile',
    settings: { gaze: { curve: '4:0.1,12:0.2' } },
  });
  expect(read('report.html')).toMatch(/<style>.*--accent.*<svg.*&#60;b&#62;/s);
  expect(read('log.csv')).toContain(",'=1+1,");
  expect(JSON.parse((await pellucid(['study', 'a.json', '--json'], { cwd })).stdout).levels).toHaveLength(2);
});

test('the command refuses a bad log by name, and never writes over a log', async () => {
  const cwd = temporaryFolder();
  fileIn(cwd, 'good.json', logToJson([session()]));
  fileIn(cwd, 'cut.json', logToJson([session()]).slice(0, 300));
  const cut = await pellucid(['study', 'good.json', 'cut.json', '-o', 'profile.json'], { cwd });
  expect(cut).toMatchObject({ status: 2, stderr: expect.stringMatching(/cut\.json.*cut off/) });
  expect(existsSync(join(cwd, 'profile.json'))).toBe(false);
  expect(await pellucid(['study', 'good.json', '-o', 'good.json'], { cwd })).toMatchObject({ status: 2 });
});

test("the page plays with the user's model, keeps its log over a reload, and sends nothing away", async () => {
  const folder = temporaryFolder();
  const site = await startSite();
  onTestFinished(() => site.close());
  const page = await site.newPage({ viewport: { width: 480, height: 270 } });
  const sent = [];
  page.on(
    'request',
    (request) =>
      (request.method() !== 'GET' || !request.url().includes(site.origin)) && sent.push(request.url()),
  );
  const choose = async (label, file) => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), buttonOf(page, label).click()]);
    await chooser.setFiles(file);
  };

  await page.goto('study/');
  await page.fill('[name=card]', '428');
  await page.fill('[name=distance]', '50');
  await page.keyboard.press('Enter');
  await page.fill('[name=player]', '<b>');
  await page.getByLabel('Resolution').selectOption('180');
  await choose('Use my own model…', fileIn(folder, 'ball.obj', objOf(lumpyBall(24))));
  await textOf(page, 'option:checked').toContain('ball.obj');
  await buttonOf(page, 'Play').click();
  await buttonOf(page, 'Start').waitFor();
  await page.keyboard.press('Enter');
  await page.evaluate(() => {
    while (!play.game.recorder.isWaiting) play.advance(0.25);
  });
  await page.keyboard.press('e');
  await page.keyboard.press('Escape');
  await textOf(page, '.curtain h1').toEqual(['Paused']);

  await page.reload();
  await buttonOf(page, '3. Results').click();
  await textOf(page, 'tbody th').toContain('<b> (simulated)');
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    buttonOf(page, 'Save log as JSON').click(),
  ]);
  expect(JSON.parse(readFileSync(await saved.path(), 'utf8')).sessions).toMatchObject([
    {
      model: 'ball.obj',
      completed: false,
      screen: { heightPx: 270, pitchMm: expect.closeTo(0.2), distanceMm: 500 },
      changes: [{ to: 1 }],
    },
  ]);

  await choose("Add other players' logs…", [
    fileIn(folder, 'other.json', logToJson([session()])),
    fileIn(folder, 'foreign.json', '{}'),
  ]);
  await textOf(page, '.notice.error p').toEqual([
    expect.stringMatching(/^foreign\.json: This is not a study log/),
  ]);
  await textOf(page, '.report h2').toEqual([expect.stringMatching(/^2 games by 2 players/)]);
  expect([sent, site.uncaught]).toEqual([[], []]);
});
