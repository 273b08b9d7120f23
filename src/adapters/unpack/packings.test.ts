import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/base/errors.ts';
import { isQuick } from '../../core/testing/quick.ts';
import { hasPackers, opened, packed, rowsOf, summaryOf } from './testing/packed.ts';

const figuresOf = async (bytes, options = {}) => ({ ...(await summaryOf(bytes, options)), notes: null });
const halves = (tool) => `head -c 1001 t | ${tool}; tail -c +1002 t | ${tool}`;
const LONG = `${'folder/'.repeat(20)}trace.csv`;
const underLongName = (format) =>
  `mkdir -p $(dirname ${LONG}); mv t ${LONG}; tar -c --format=${format} ${LONG}`;

describe.skipIf(!hasPackers)('packed traces', () => {
  const t = rowsOf(2400);
  const plain = figuresOf(t);

  test.each([
    'gzip <t',
    'bzip2 -1 <t',
    'xz <t',
    'xz -0 -C crc32 -T2 --block-size=20000 <t',
    'zstd <t',
    'cat t | zstd --long=30',
    'cat t | zstd --long=31',
    'pzstd -q -c t',
    halves('gzip'),
    halves('bzip2'),
    halves('zstd'),
    `${halves('xz -0')}; head -c 512 /dev/zero`,
    'gzip <t | xz -0 | bzip2 | zstd',
    'zip -q a.zip t; cat a.zip',
    'zip -q -0 a.zip t; cat a.zip',
    'zip -q -fz a.zip t; cat a.zip',
    'zip -q -Z bzip2 a.zip t; cat a.zip',
    'zip -q - t | cat',
    'cat t | zip -q | cat',
    'zip -q a.zip t; echo a comment | zip -qz a.zip; cat a.zip',
    'gzip t; zip -q - t.gz',
    'zip -q a.zip t; zip -q b.zip a.zip; gzip <b.zip',
    'tar -c --format=v7 t',
    'tar -cz t',
    'tar -cJ t',
    'tar -c t | zstd',
    'gzip t; tar -cj t.gz',
    'tar -czf a t; tar -c a | zip -q',
    ...['gnu', 'pax', 'ustar'].map(underLongName),
  ])('%s gives the plain file’s figures', async (command) => {
    expect(await figuresOf(packed(command, { t }))).toEqual(await plain);
  });

  test.each(['gnu', 'pax', 'ustar'])('a long name in the %s format is kept', async (format) => {
    expect((await summaryOf(packed(underLongName(format), { t }))).notes.at(-1)).toContain(LONG);
  });

  test('two windows of 1 GiB do not fit, so each reading gives its window back', async () => {
    const files = opened(packed('truncate -s 4M README; tar -c README t | zstd --long=31', { t }));
    for (let i = 0; i < 3; i++) expect((await summaryOf(files)).requests).toBe(2400);
  });

  test('UTF-16 is text, also in an archive', async () => {
    const wide = Buffer.from(`\ufeff${t}`, 'utf16le');
    expect(await figuresOf(packed('tar -cz wide', { wide }))).toEqual(await plain);
  });

  // Even where bad rows are skipped, and wherever the damage is.
  test.each([
    'gzip <t',
    'bzip2 <t',
    'xz -0 <t',
    'zstd <t',
    'pzstd -qc t',
    'zip -q - t',
    'zip -q0 - t',
    'tar -cz t',
  ])('what %s made is never read as another trace when it is cut or has a wrong bit', async (command) => {
    const good = packed(command, { t: rowsOf(12) });
    const wanted = await figuresOf(good);
    for (let at = 8; at < good.length; at += isQuick ? 17 : 1) {
      await expect(figuresOf(good.subarray(0, at), { skipBadRows: true })).rejects.toThrow(/incomplete/);
      const flipped = Buffer.from(good);
      flipped[at] ^= 1 << (at % 8);
      const outcome = await figuresOf(flipped, { skipBadRows: true }).catch((error) => error);
      if (!(outcome instanceof InputError)) expect(outcome).toEqual(wanted);
    }
  });

  test.each([
    ['tar -c t | head -c 100000', 'the tar archive ends early'],
    ['head -c 512 t >a; tar -c a t | head -c 1024', 'the tar archive ends early'],
    ['tar -c t | sed s/ustar/ustarr/', 'the header at byte 0 fails its checksum'],
    ['gzip <t; head -c 9 /dev/zero; echo more', 'other bytes follow its end'],
    ['zip -q -P secret - t', 't: it is encrypted'],
    ['zip -q -0 -s 64k a.zip t; cat a.z01', 'a part of a split archive'],
    ['xz -0 -C sha256 <t', 'SHA-256'],
    ['xz --lzma2=dict=96MiB,mf=hc3 <t', 'dictionary is larger than the limit of 64 MiB'],
    ['xz -F lzma <t', 'packed with lzma'],
    ['truncate -s 9M disk; tar -cS disk', 'passed over: it is stored as a sparse file'],
  ])('%s is refused with its cause', async (command, cause) => {
    await expect(summaryOf(packed(command, { t }))).rejects.toThrow(cause);
  });

  test.each(['gzip', 'bzip2', 'xz -0', 'zstd'])(
    'a second stream of %s that is cut is noticed',
    async (tool) => {
      const first = packed(`${tool} <t`, { t: rowsOf(12) });
      for (const length of [1, 4, 6, 12, 40, first.length - 1])
        await expect(summaryOf(Buffer.concat([first, first.subarray(0, length)]))).rejects.toThrow(
          'incomplete',
        );
      expect((await summaryOf(Buffer.concat([first, Buffer.alloc(8), first]))).requests).toBe(24);
    },
  );

  test('damage is named, and not the bad row that it makes', async () => {
    const bytes = packed('zip -q0 - t', { t });
    bytes.write('Wxite', bytes.indexOf('Write', 5000));
    await expect(summaryOf(bytes)).rejects.toThrow('t: the zip data is damaged (a checksum is wrong)');
  });
});

describe('files that unpack without end', () => {
  const GROWTH = '64 MiB plus 200 times the packed size';
  const repeated = (text, mib) => Buffer.concat(Array(mib).fill(gzipSync(Buffer.alloc(1 << 20, text))));
  const wrapped = (layers, wrap) =>
    Array(layers)
      .fill(0)
      .reduce(wrap, Buffer.from(rowsOf(5)));

  test.each([
    ['zeros', () => repeated('\0', 1000), '1 MiB of nothing but zeros'],
    ['empty lines', () => repeated('\r\n', 1000), '1 MiB of nothing but zeros'],
    ['one line', () => gzipSync(repeated('a', 1000)), GROWTH],
    ['one row, again and again', () => repeated(rowsOf(1).padStart(512), 1000), GROWTH],
    ['empty streams', () => gzipSync(Buffer.concat(Array(200_000).fill(gzipSync('')))), GROWTH],
    ['gzip in gzip', () => wrapped(9, (bytes) => gzipSync(bytes)), 'more than 8 layers deep'],
    ['zip in zip', () => wrapped(9, (bytes) => zipSync({ a: bytes })), 'more than 8 layers deep'],
  ])('%s', async (_, make, limit) => {
    await expect(summaryOf(make())).rejects.toThrow(limit);
  });

  test('a trace that only looks like one is read whole', async () => {
    const { requests } = await summaryOf(repeated(rowsOf(1).padStart(1024), 5));
    expect(requests).toBe(5 * 1024);
  });

  test('eight layers are undone', async () => {
    expect((await summaryOf(wrapped(8, (bytes) => gzipSync(bytes)))).requests).toBe(5);
  });

  test.skipIf(!hasPackers)('a member that is only skipped counts too', async () => {
    const bytes = packed('truncate -s 100M README; tar -c README t | zstd -1', { t: rowsOf(5) });
    await expect(summaryOf(bytes)).rejects.toThrow(GROWTH);
  });

  test('a bomb in a zip does no harm if it is not picked', async () => {
    const bytes = zipSync({ 'zeros.gz': repeated('\0', 1000), t: Buffer.from(rowsOf(5)) });
    expect((await summaryOf(bytes)).requests).toBe(5);
  });
});
