import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../base/errors.ts';
import { decodeText } from '../base/text.ts';
import { presetScenario } from '../scenario/presets.ts';
import { encodeScenario } from '../scenario/scenario-file.ts';
import { isQuick } from '../testing/quick.ts';
import { machineLines } from './machine-text.ts';
import { looksLikeReport } from './recognise.ts';
import { machine, sample } from './testing/samples.ts';

const SAMPLES = [
  'status',
  'super-show',
  'sysfs-healthy',
  'sysfs-relative',
  'sysfs-tail-fragmented',
  'blkzone',
  'zbd-csv',
  'zbd-capacity',
];
const eachLine = (text, change) => text.split('\n').map(change).join('\n');

const DRESSES = {
  'quoted twice in a mail': (text) =>
    `On Monday, Ann wrote:\n${eachLine(text, (line) => `> > ${line}`)}\n-- \nBob`,
  'in a Markdown fence': (text) =>
    `## My problem\nState of things: slow.\nCache mode is fine, I think.\n\`\`\`console\n${text}\`\`\`\nSize matters?`,
  'in a forum’s tags': (text) => `[code]${text.trim()}[/code]`,
  'indented, with CRLF': (text) => eachLine(text, (line) => `    ${line}  \r`),
  'from a web page': (text) =>
    text.replace(/[ \t]/g, '\u00a0').replaceAll('>', '&gt;').replaceAll('<', '&lt;'),
  'with its spaces squeezed': (text) => text.replace(/[ \t]+/g, ' '),
  'double-spaced': (text) => text.replaceAll('\n', '\n\n'),
  'in colour': (text) => text.replace(/^([^:\n]+):/gm, '\x1b[35m\x1b[K$1\x1b[m\x1b[K\x1b[36m:\x1b[m'),
  'between prompts': (text) => `[root@nas ~]# uname -r\n6.1.0\nann@nas:~$ ./report.sh\n${text}ann@nas:~$ `,
};

test.each(Object.keys(DRESSES))('a report %s gives the same machine', (name) => {
  for (const text of SAMPLES.map(sample)) {
    const [plain, dressed] = [machine(text), machine(DRESSES[name](text))];
    expect(looksLikeReport(DRESSES[name](text))).toBe(true);
    expect(dressed.scenario).toEqual(plain.scenario);
    expect([dressed.leftOut.length, dressed.cases.length]).toEqual([
      plain.leftOut.length,
      plain.cases.length,
    ]);
  }
});

test('no trace, job or scenario is taken for a report', () => {
  const claimed = readdirSync('e2e/user-files').filter((name) =>
    looksLikeReport(decodeText(readFileSync(`e2e/user-files/${name}`))),
  );
  expect(claimed).toEqual(['bcache-paste-a.txt', 'zones-a.txt']);
  expect(looksLikeReport(encodeScenario(presetScenario('bcache-smr')))).toBe(false);
  expect(looksLikeReport('; run with cache_mode: writeback\n[job]\nrw=write\n')).toBe(false);
});

test('a damaged report gives a machine or a plain error, and no control characters', () => {
  const piece = fc.constantFrom('', '0', '9999999999999999999', '-', '\n', '\x1b[2J', '.', 'constructor');
  fc.assert(
    fc.property(
      fc.constantFrom(...SAMPLES.map(sample)),
      fc.array(fc.tuple(fc.nat(), fc.nat(40), piece), { maxLength: 8 }),
      (whole, cuts) => {
        const text = cuts.reduce(
          (rest, [at, length, put]) =>
            rest.slice(0, at % rest.length) + put + rest.slice((at % rest.length) + length),
          whole,
        );
        try {
          expect(machineLines(machine(text), false).join(' ')).not.toMatch(/\p{Cc}|NaN|undefined|Infinity/u);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      },
    ),
    { numRuns: isQuick ? 100 : 1000 },
  );
});
