// Every sample is fed to every format's recogniser. Another format may claim it only if, read that way, it is
// refused, doubted or the same. The reader as a whole must find the sample's own format, and refuse other files.

import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { viewOf } from '../../base/bytes.ts';
import { InputError } from '../../base/errors.ts';
import { decodeText, encodeUtf8 } from '../../base/text.ts';
import { recording } from '../../testing/kernel-traces.ts';
import { iologOf, mixedIos, readTrace } from '../../testing/scenarios.ts';
import { linesOf, publishedTables, REQUESTS } from '../../testing/trace-samples.ts';
import { blkparseOf } from '../../testing/traces.ts';
import { hasColumnFor } from './column-names.ts';
import { TRACE_FORMATS } from './file-rows.ts';
import { NEEDED_ROLES } from './options.ts';
import { tableOf } from './table.ts';

const FOLDER = new URL('../../../../e2e/user-files/', import.meta.url);
/** By the start of their names. All other files there are jobs, reports, archives or tables without names. */
const FORMATS_OF_FILES = {
  'blkparse-bytes': 'blkparse',
  'clock-time': 'biosnoop',
  dtrace: 'dtrace',
  etw: 'etw',
  'kernel-events': 'ftrace',
  netapp: 'hfplayer',
  oracle: 'oracle-general',
  procmon: 'procmon',
  replay: 'iolog2',
  'snoop-trailer': 'iosnoop',
  tectonic: 'tectonic',
  tencent: 'tencent',
  thesios: 'thesios',
  'two-processes': 'blktrace',
  version2: 'blktrace',
};

const userFiles = readdirSync(FOLDER).map((name) => ({
  name,
  own: Object.entries(FORMATS_OF_FILES).find(([start]) => name.startsWith(start))?.[1],
  bytes: new Uint8Array(readFileSync(new URL(name, FOLDER))).subarray(0, 48 * 400),
}));

const vscsi = REQUESTS.flatMap((r) => [r.i, r.bytes, 1, 0x0100002a, r.sector, 0, r.us, 0]);
const made = Object.entries({
  ...publishedTables(),
  'disksim-bytes': linesOf((r) => `${r.us / 1000} 0 ${r.offset} ${r.bytes} ${+r.isRead}`),
  csv: `time_us,op,offset,size\n${linesOf((r) => `${r.us},${r.letter},${r.offset},${r.bytes}`)}`,
  blkparse: blkparseOf(REQUESTS.map((r) => [7, r.letter, r.sector, r.sectors])),
  iolog2: iologOf(mixedIos(1, 20, 4096)),
  iolog3: `fio version 3 iolog\n${linesOf((r) => `${r.us} d write ${r.offset} ${r.bytes}`)}`,
  vscsi: new Uint8Array(Uint32Array.from(vscsi).buffer),
}).map(([own, content]) => ({
  name: own,
  own,
  bytes: typeof content === 'string' ? encodeUtf8(content) : content,
}));

const recorded = ['trace-cmd', 'perf-script', 'blk-tracer'].map((name) => ({
  name,
  own: 'ftrace',
  bytes: recording(name),
}));

/** What `grep` or `tail` leaves of a tool's output. */
const headless = userFiles
  .filter(({ own }) =>
    ['dtrace', 'iosnoop', 'biosnoop', 'etw', 'thesios', 'tectonic', 'hfplayer'].includes(own),
  )
  .map(({ name, own, bytes }) => ({
    name: `${name} without its header`,
    own,
    bytes: encodeUtf8(decodeText(bytes).split('\n').slice(-8).join('\n')),
  }));

const SAMPLES = [...userFiles, ...made, ...recorded, ...headless];

/** Null if it is refused. */
function attempt(bytes, options) {
  try {
    return readTrace(bytes, options);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function figuresOf(result) {
  const { reads, writes, bytesRead, bytesWritten, highestEndOffset, durationUs, devices } =
    result?.summary ?? {};
  return [reads, writes, bytesRead, bytesWritten, highestEndOffset, durationUs, devices].join();
}

/** The formats whose own recognisers take the sample, whatever the order in which the reader asks them. */
function claimantsOf(bytes) {
  const lines = decodeText(bytes)
    .split(/\r?\n/)
    .map((text, i) => ({ text: text.trim(), number: i + 1 }))
    .filter(({ text }) => text !== '');
  const { header, rows, firstLine } = tableOf(lines);
  const bare = lines.filter(({ number }) => number >= firstLine).map(({ text }) => text);
  return TRACE_FORMATS.filter((format) => {
    if (format.headerBytes) return format.fits(viewOf(bytes));
    if (format.layoutOf) return format.layoutOf(lines, bare) !== null;
    if (format.roles)
      return rows.length > 0 && 2 * rows.filter((fields) => format.fits(fields)).length >= rows.length;
    if (format.name === 'csv') return NEEDED_ROLES.every((role) => hasColumnFor(role, header ?? []));
    return format.fits?.(lines) ?? false;
  }).map(({ name }) => name);
}

test('every format has a sample', () =>
  expect(new Set(SAMPLES.flatMap(({ own }) => own ?? []))).toEqual(
    new Set(TRACE_FORMATS.map(({ name }) => name)),
  ));

describe.each(SAMPLES)('$name', ({ own, bytes }) => {
  test(own ? `is found to be ${own}` : 'is refused as a trace', () =>
    expect(attempt(bytes)?.summary.format).toBe(own),
  );

  test('is claimed silently by no other format', () => {
    const others = claimantsOf(bytes).filter((format) => !own?.startsWith(format));
    const isSilent = (result) =>
      result !== null &&
      result.glimpse.doubts.length === 0 &&
      figuresOf(result) !== figuresOf(attempt(bytes));
    expect(others.filter((format) => isSilent(attempt(bytes, { format })))).toEqual([]);
  });
});
