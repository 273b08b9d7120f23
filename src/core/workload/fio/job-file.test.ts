import { describe, expect, test } from 'vitest';
import { readJobText as jobs } from '../../testing/fio-jobs.ts';
import { looksLikeJobFile } from './job-text.ts';

const streamOf = (text, given = {}) => jobs(text, given).drafts[0].streams[0];

function failureOf(text, given = {}) {
  try {
    jobs(text, given);
  } catch (error) {
    return error;
  }
  throw new Error('it was not refused');
}

test('a job file becomes phases, with its files side by side and no warning about harmless options', () => {
  const { drafts, warnings } = jobs(
    '[global]\nsize=8m\ndirect=1 ; raw\nioengine=libaio\n[a]\nrw=randrw\nrwmixwrite=30\nbsrange=4k-16k\nnumjobs=2\niodepth=8\nfsync=4\n' +
      '[b]\nstonewall\nrw=write\nbs=4k,64k\noffset=1m\nthinktime=500\nruntime=2m\ntime_based\n[c]\nfilename=/dev/sdb\nrw=randread\nrandom_distribution=zipf:0.5\nio_size=1m\nioengine=psync\niodepth=2',
  );
  expect(drafts.map(({ streams }) => streams)).toEqual([
    [
      {
        pattern: 'shuffled',
        passes: '1',
        sizes: '4k-16k',
        read_percent: '70',
        span: '8M',
        bytes: '8M',
        copies: '2',
        copy_offset: '8M',
        queue_depth: '8',
        flush_every: '4',
      },
    ],
    [
      {
        pattern: 'sequential',
        sizes: '64k',
        offset: '17M',
        span: '8M',
        runtime: '2min',
        burst_requests: '1',
        burst_pause: '500us',
      },
      { pattern: 'zipf', zipf_theta: '0.5', read_percent: '100', volume: '1', span: '8M', bytes: '1M' },
    ],
  ]);
  expect(warnings).toEqual([expect.stringContaining('job "c": iodepth is 1')]);
});

// As real fio's iolog shows them.
test.each([
  ['4k/50:64k/10', '4k/90:64k/10'],
  ['8k/20:4k/20:16k/20:64k/10', '8k/20:4k/20:16k/50:64k/10'],
])('what bssplit=%s leaves of 100 goes to its largest share', (split, sizes) => {
  const { drafts, warnings } = jobs(`[a]\nsize=8m\nbssplit=${split}`);
  expect(drafts[0].streams[0].sizes).toBe(sizes);
  expect(warnings).toEqual([expect.stringContaining('bssplit’s shares add up to')]);
});

test('a range of start delays gives its middle, and says so', () => {
  const { drafts, warnings } = jobs('[a]\nsize=8m\nstartdelay=2-6');
  expect(drafts[0].streams[0].start_delay).toBe('4s');
  expect(warnings).toEqual([expect.stringContaining('the middle of its range')]);
});

test('an option that is at its default, or is switched off again, gives no warning', () => {
  const text = '[global]\nsync=1\n[a]\nsize=1m\nsync=0\niodepth_batch_complete=1\niodepth_batch_submit=';
  expect(jobs(`${text}1`).warnings).toEqual([]);
  expect(jobs(`${text}0`).warnings).toEqual([expect.stringMatching(/played: iodepth_batch \(line 7\)$/)]);
});

test('options that would change the load are told apart from unknown ones', () => {
  const { warnings } = jobs('[a]\nsize=1m\ngroup_reporting\nsync=1\npre_read=0\nblocksiz=8k\nrwmixread=3');
  expect(warnings).toEqual([
    'these options would change the load, and are not played: sync (line 4)',
    'these options are unknown, and are ignored: blocksiz (line 6)',
  ]);
});

test.each([
  ['16Ki', '16k'],
  ['64KiB', '64000'],
  ['(4k * (1+2))', '12k'],
  ['(2^14 + 4096 % 5000)', '20k'],
  ['3*$pagesize', '12k'],
  ['${HALF}k', '512k'],
  ['(${HALF}*1024*1.5)', '768k'],
])('size=%s is %s', (size, span) =>
  expect(streamOf(`[a]\nsize=${size}`, { variables: { HALF: '512' } }).span).toBe(span),
);

test('the machine’s figures are assumed with a warning, unless they are given', () => {
  const text = '[a]\nnumjobs=$ncpus\nsize=1024*$mb_memory';
  expect(streamOf(text)).toMatchObject({ copies: '4', span: '8M' });
  expect(jobs(text).warnings).toEqual([
    expect.stringContaining('$ncpus is taken as 4'),
    expect.stringContaining('8192'),
  ]);
  const given = jobs(text, { variables: { ncpus: '2', mb_memory: '1024' } });
  expect(given).toMatchObject({ drafts: [{ streams: [{ copies: '2', span: '1M' }] }], warnings: [] });
});

describe('what a job takes from outside', () => {
  test('is asked for all at once, and only where it changes the load', () => {
    const text =
      '[a]\nsize=${SIZE}\ninclude a.inc\nwrite_bw_log=${LOG}\nfilename=${DEV}\n[b]\nread_iolog=b.log\nbs=${BS}';
    expect(failureOf(text).needs).toEqual({ variables: ['SIZE', 'BS'], files: ['a.inc', 'b.log'] });
  });

  test('an included file counts where it stands, and includes its own neighbours', () => {
    const files = { 'lib/a.inc': 'bs=8k\nrw=write\ninclude b.inc', 'lib/b.inc': '; shared\nsize=${S}' };
    expect(streamOf('[a]\nbs=1k\ninclude lib/a.inc\nrw=read', { files, variables: { S: '2m' } })).toEqual({
      pattern: 'sequential',
      sizes: '8k',
      read_percent: '100',
      span: '2M',
      bytes: '100%',
    });
  });

  test.each([
    ['include x', 'root:SECRET:0:0', 'line 1 of "x" is not NAME=VALUE'],
    ['include x', 'SECRET', 'holds none of fio’s options'],
    ['include x', 'SECRET=SECRET', 'holds none of fio’s options'],
    ['include x', '[SECRET]\nbs=4k', 'no sections'],
    ['include x', 'bs=SECRET', 'line 1 of "x": bs: its value is not a whole number'],
    ['include x', 'wait_for=SECRET', 'its value is not the name of a job'],
    ['include x', 'include x', 'in a circle'],
    ['read_iolog=x', 'SECRET,0,4096,w,1', 'neither a fio iolog'],
  ])('%s of %j is refused without repeating it', (line, x, cause) => {
    const { message } = failureOf(`[a]\n${line}`, { files: { x } });
    expect(message).toContain(cause);
    expect(message).not.toMatch(/secret/i);
  });

  test('no name or unknown option from an included file is repeated', () => {
    const read = jobs('[a]\ninclude x', { files: { x: 'name=SECRET\nfilename=SECRET\nSECRET=1\nsize=1m' } });
    expect(read.warnings).toEqual(['these options are unknown, and are ignored: one in line 3 of "x"']);
    expect(JSON.stringify(read)).not.toMatch(/secret/i);
  });
});

test.each([
  '$ cat a.fio\n[a]\nsize=1m\n$ sudo fio a.fio\na: (g=0): rw=read',
  '[a]\nsize=1m\nroot@box:~# fio a.fio\nfio-3.33',
  '[a]\nsize=1m\nfio --minimal a.fio',
])('the job %j ends where the terminal goes on', (text) => {
  expect(jobs(text).drafts).toEqual(jobs('```ini\n[a]\nsize=1m\n```').drafts);
  expect(jobs(text).warnings.at(-1)).toContain('is for a shell');
});

describe('a pasted command', () => {
  const { drafts } = jobs('[a]\nrw=randwrite\nbs=32k\nsize=2m\nruntime=9\ntime_based');
  const TAIL = '--runtime=9 --time_based';

  test.each([
    `fio --name=a --rw=randwrite --bs=32k --size=2m ${TAIL}`,
    `me@box:~/fio$ sudo -E /usr/bin/fio --name a --rw randwrite --time_based --bs 32k --size 2m --runtime 9`,
    `[root@box fio]# fio -name=a -rw=randwrite -bs=32k -size=2m ${TAIL} --output-format json 2>&1 | tee log`,
    `# fio --size=2m --name="a" \\\r\n> --rw='randwrite' \\ \n\t--bs=32k \\ ${TAIL} # a comment`,
    `$ fio --nam=a --readwrite=randwrite --blocksize=32k --siz=2m --runt=9 --time_b --group_r --minimal`,
    `PS C:\\> .\\fio.exe --name=a --rw=randwrite \`\n  --bs=32k --size=2m ${TAIL}`,
    `fio –name=“a” –rw=randwrite —bs=32k\n--size=2m ${TAIL}`,
    `#!/bin/sh\n# was: fio --name=old\napt install fio -y\nBS=32k\nS=2m fio --name=a --rw=randwrite --bs=$BS --size="\${S}" ${TAIL}`,
    `fio --name=a --rw=randwrite --bs=$((32 * 1024)) --size=2m ${TAIL}\na: (g=0): rw=randwrite, bs=(R) 32.0KiB-32.0KiB\nfio-3.33`,
    '```sh\nfio --name=global --bs=32k --name=a --rw=randwrite --size=2m ' + TAIL + '\n```',
  ])('%j is the same job', (text) => {
    expect(looksLikeJobFile(text)).toBe(true);
    expect(jobs(text)).toEqual({ drafts, warnings: [] });
  });

  test.each([
    ['fio --size=1m --name=a --name=b --name=c --stonewall', [2, 1]],
    ['fio --size=1m --name=a && fio --size=1m --name=b\nfio --size=1m --name=c', [1, 1, 1]],
    ['fio --size=1m --name=a &\nfio --size=1m --name=b; wait', [2]],
    ['fio --section=b two.fio', [1]],
    ['fio two.fio two.fio', [2, 2]],
  ])('%j has phases of %j streams', (text, counts) => {
    const files = { 'two.fio': '[global]\nsize=1m\n[a]\n[b]' };
    expect(jobs(text, { files }).drafts.map(({ streams }) => streams.length)).toEqual(counts);
  });

  test.each([
    'fio version 2 iolog\n# fio --name=a\nvol add',
    '{ "phases": [{ "name": "as fio --rw=read" }] }',
    '# fio --name=a --rw=read\ntime,op,offset,size\n0,R,0,4096\n1,R,4096,4096',
    '8,0 1 1 0.000000000 697 Q W 223490 + 8 [fio]',
    'fio-1234 [001] .... 5.1: block_rq_issue: 8,0 W 4096 () 8 + 8 [fio]',
  ])('%j is no job', (text) => expect(looksLikeJobFile(text)).toBe(false));
});

test.each([
  ['[global]\nbs=4k', 'it has no job'],
  ['[a]\nrw=sideways', 'line 2: rw: "sideways" is none of'],
  ['[a]\n\nsize=${SIZE}', 'it needs the variable SIZE'],
  ['[a]\nsize=1.5m', 'line 2: size: "1.5m" is not a whole number'],
  ['[a]\nsize=(1/0)', 'cannot be worked out'],
  ['[a]\nsize=2z', 'line 2: size: a size in zones needs zonemode=zbd'],
  ['[a]\nfilesize=1m\noffset=2m', 'line 3: offset: it leaves 0 B'],
  ['[a]\nrate=1m\nrate_iops=5', 'either rate or rate_iops'],
  ['[a]\nwait_for=b\n[b]', 'line 2: wait_for: "b" is not the name of a job above'],
  ['[a]\nioengine=cpuio', 'none of its jobs would send anything to a disk: the engine cpuio'],
  ['[a]\nioengine=libaio\niodepth=99999', 'line 1: job "a": queue_depth: "99999" is out of range'],
  ['fio --name=a --io=4', 'the option "io" could be'],
  ['fio --name="a --size=1m', 'a quote is not closed'],
])('refuses job %#', (text, message) => expect(() => jobs(text)).toThrow(message));
