// Files as `ls -l` and `stat` show them.

import { formatDuration, plural } from '../base/units.ts';
import type { Kind, Stat } from './file-system.ts';

const LETTERS: Record<Kind, string> = {
  file: '-',
  directory: 'd',
  symlink: 'l',
  fifo: 'p',
  socket: 's',
  character: 'c',
  block: 'b',
};

export function modeText({ kind, mode }: Pick<Stat, 'kind' | 'mode'>): string {
  const bits = [...'rwxrwxrwx'].map((letter, i) => {
    const [isSet, isSpecial] = [mode & (0o400 >> i), i % 3 === 2 && mode & (0o4000 >> Math.floor(i / 3))];
    const special = i === 8 ? 't' : 's';
    return isSpecial ? (isSet ? special : special.toUpperCase()) : isSet ? letter : '-';
  });
  return LETTERS[kind] + bits.join('');
}

/** A name with a control character in it is quoted, so that it cannot steer a terminal. */
export function printable(name: string): string {
  return /\p{Cc}/u.test(name) ? JSON.stringify(name).replace(/\p{Cc}/gu, '?') : name;
}

export function listingLine(name: string, stat: Stat, target: string | null): string {
  const { nlink, uid, gid, size } = stat;
  return `${modeText(stat)} ${nlink} ${`${uid}:${gid}`.padEnd(9)} ${String(size).padStart(9)} ${printable(name)}${target === null ? '' : ` -> ${printable(target)}`}`;
}

export function statLines(stat: Stat): [ownership: string, size: string] {
  return [
    `${modeText(stat)} inode ${stat.ino}, ${plural(stat.nlink, 'link')}, owner ${stat.uid}:${stat.gid}`,
    `${plural(stat.size, 'byte')}, changed at ${formatDuration(stat.mtimeUs)}`,
  ];
}
