import { expect, test } from 'vitest';
import { imagesInFile } from '../run/image-files.ts';
import { checksumOf } from './tar-header.ts';
import { readTar } from './tar-reader.ts';

function member(type, content, size = content.length, name = 'disk.img') {
  const header = Buffer.alloc(512);
  header.write(name);
  header.write(size.toString(8).padStart(11, '0'), 124);
  header.write(type, 156);
  header.write('ustar', 257);
  header.write(checksumOf(header).toString(8).padStart(6, '0'), 148);
  return Buffer.concat([header, Buffer.from(content), Buffer.alloc(-content.length & 511)]);
}

const pax = (fields) =>
  member(
    'x',
    Object.entries(fields)
      .map(([key, value]) => `9 GNU.sparse.${key}=${value}\n`)
      .join(''),
  );

test.each([
  ['more than 1000 members', Array.from({ length: 1002 }, () => member('0', ''))],
  ['extended headers have more than 64 MiB', [member('x', '', 2 ** 26 + 1)]],
  ['more than 4,194,304 extents', [pax({ major: 1, realsize: 512 }), member('0', '4194305\n0\n')]],
  ['a sparse map is damaged', [pax({ major: 1, realsize: 512 }), member('0', '-1\n0\n')]],
  ['is larger than 128 TiB', [pax({ map: '0,0', size: 2 ** 48 }), member('0', '')]],
])('an archive is refused from its headers alone: %s', (message, members) => {
  const bytes = Buffer.concat(members);
  function read(offset, length) {
    expect(offset + length).toBeLessThanOrEqual(bytes.length);
    return bytes.subarray(offset, offset + length);
  }
  expect(() => readTar({ sizeBytes: 2 ** 40, read })).toThrow(message);
});

test('the attribute files of macOS are no images', () => {
  const bytes = Buffer.concat([
    ...['set/._a.img', 'set/a.img'].map((name) => member('0', 'x', 1, name)),
    Buffer.alloc(1024),
  ]);
  const source = { sizeBytes: bytes.length, read: (at, length) => bytes.subarray(at, at + length) };
  expect(imagesInFile('x.tar', source).map(({ name }) => name)).toEqual(['x.tar: a.img']);
});
