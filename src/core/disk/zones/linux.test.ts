import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { consoleOf } from '../../testing/console.ts';

// e2e/kernel/record-zones makes this file. Each session has a title line, and then commands after "> ".
const recording = readFileSync(new URL('linux-recording.txt', import.meta.url), 'utf8');
const sessions = recording
  .split(/^# /m)
  .slice(1)
  .map((session) => session.trimEnd().split('\n'));

/** Linux tells a program only which limit it has met, or that the command failed. */
function asLinuxPutsIt(answer) {
  if (answer.startsWith('ok'))
    return answer.replace(/^ok(?:.* landed at (sector \d+))?.*/, (_, place) =>
      place ? `ok: ${place}` : 'ok',
    );
  const limit = /can be (open|active)/.exec(answer);
  return limit ? `error: ${limit[1]} limit` : 'error';
}

test('the recording has hundreds of commands, and every kind of answer', () => {
  expect(recording.match(/^> /gm).length).toBeGreaterThan(400);
  for (const answer of ['ok: sector', 'error: open limit', 'error: active limit'])
    expect(recording).toContain(`\n${answer}`);
});

test.each(sessions.map(([title, ...lines]) => [title, lines]))('%s', (title, lines) => {
  const settings = Object.fromEntries([...title.matchAll(/(\S+)=(\S+)/g)].map((match) => match.slice(1)));
  const disk = consoleOf({ 'disk.bands': 8, 'disk.band_size': '2M', ...settings }, 'smr-host-managed');
  let before = [];
  function changedZones() {
    const [earlier, now] = [before, disk.lines('zone report').slice(0, 8)];
    before = now;
    return now.filter((line, zone) => line !== earlier[zone]);
  }
  const ours = changedZones();
  for (const line of lines.filter((each) => each.startsWith('> ')))
    ours.push(line, asLinuxPutsIt(disk.last(line.slice(2))), ...changedZones());
  expect(ours).toEqual(lines);
  for (let zone = 1; zone < 8; zone++) expect(disk.last(`read ${zone * 4096} 4096`)).toMatch(/^ok/);
});
