// Descriptors held open by hand, to see the buffer cache and the two caches above it at work.

import { InputError, quote } from '../base/errors.ts';
import { encodeUtf8 } from '../base/text.ts';
import { MIB } from '../base/units.ts';
import { fileCommand, textOfBytes } from '../files/commands.ts';
import { printable } from '../files/listing.ts';
import type { Commands } from '../system/command.ts';
import type { Words } from '../system/words.ts';
import type { OpenFile, OpenRequest } from './coherence/vfs.ts';
import { FileStack } from './stack.ts';

const ROUTES = {
  cached: 'FUSE, with the page cache',
  direct: 'FUSE, direct I/O',
  lower: 'lower file system',
};
const REASONS = {
  redacted: 'a range is redacted',
  locked: 'a lower handle holds a lock',
  'cached-open': 'a cached handle is open',
  'lock-refused': 'its lock could not be had',
};

export function describeOpenFile({ route, reason, lock }: OpenFile): string {
  return (
    ROUTES[route] + (lock ? `, with a ${lock} lock` : '') + (reason ? `, because ${REASONS[reason]}` : '')
  );
}

function requestOf(words: Words): OpenRequest & { waits: boolean } {
  const request: ReturnType<typeof requestOf> = { side: 'fuse', access: 'rw', waits: true };
  while (!words.isEmpty) {
    const word = words.oneOf('an option', ['fuse', 'lower', 'r', 'w', 'rw', 'redact', 'nowait']);
    if (word === 'fuse' || word === 'lower') request.side = word;
    else if (word === 'redact') request.redacted = [words.number('START'), words.number('END', 1)];
    else if (word === 'nowait') request.waits = false;
    else request.access = word;
  }
  return request.access === 'r' ? request : { ...request, create: 0o644 };
}

export const HANDLE_COMMANDS: Commands<FileStack> = {
  open: fileCommand(
    'open PATH [fuse|lower] [r|w|rw] [redact START END] [nowait]',
    'open a file and print its descriptor (FD), the number that the next commands take; nowait does not wait for it to load',
    (words) => {
      const [path, request] = [words.take('PATH'), requestOf(words)];
      return (program) => {
        const descriptor = program.wait(({ vfs }) => vfs.open(path, request));
        if (request.waits) program.wait(({ vfs }) => vfs.operations.waitFor(vfs.file(descriptor).handle));
        return [
          `ok: descriptor ${descriptor}: ${program.wait(({ vfs }) => describeOpenFile(vfs.file(descriptor)))}`,
        ];
      };
    },
  ),
  pread: fileCommand(
    'pread FD OFFSET COUNT',
    'read bytes from an open file, and say if they are out of date',
    (words) => {
      const [descriptor, offset, length] = [
        words.number('FD'),
        words.number('OFFSET'),
        words.number('COUNT'),
      ];
      if (length > MIB) throw new InputError(`COUNT may be at most ${MIB}`);
      return (program) => {
        const { bytes, isStale } = program.wait(({ vfs }) => vfs.read(descriptor, offset, length));
        return [`${isStale ? 'STALE' : 'ok'}: ${quote(textOfBytes(bytes))}`];
      };
    },
  ),
  pwrite: fileCommand(
    'pwrite FD OFFSET TEXT',
    'write text into an open file, from byte OFFSET on',
    (words) => {
      const [descriptor, offset, bytes] = [
        words.number('FD'),
        words.number('OFFSET'),
        encodeUtf8(words.rest()),
      ];
      return (program) => program.wait(({ vfs }) => vfs.write(descriptor, offset, bytes));
    },
  ),
  dup: fileCommand('dup FD', 'duplicate a descriptor; a lock lasts until the last one is closed', (words) => {
    const descriptor = words.number('FD');
    return (program) => [`ok: descriptor ${program.wait(({ vfs }) => vfs.dup(descriptor))}`];
  }),
  close: fileCommand(
    'close FD|all',
    'close a descriptor; after the last close, a changed file is queued to be written to the disk',
    (words) => {
      const chosen = words.accept('all') ? null : words.number('FD');
      return (program) => {
        for (const descriptor of chosen === null
          ? program.wait(({ vfs }) => [...vfs.state.descriptors.keys()])
          : [chosen])
          program.wait(({ vfs }) => vfs.close(descriptor));
      };
    },
  ),
  fds: fileCommand(
    'fds',
    'list the open descriptors',
    () => (program) => {
      const lines = program.wait(({ vfs, parts }) =>
        [...vfs.state.descriptors].map(
          ([number, file]) =>
            `${number}: ${printable(parts.tables.pathOf(file.ino))} (${file.access}): ${describeOpenFile(file)}`,
        ),
      );
      return lines.length > 0 ? lines : ['(none)'];
    },
    { isPassive: true },
  ),
};
