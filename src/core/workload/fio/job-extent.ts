// A job's files, and the part of each that it works in. This is how fio combines size, filesize and the offsets.

import { formatBytes, roundUp } from '../../base/units.ts';
import { MAX_FILES } from '../limits.ts';
import { MAX_STREAMS } from '../phases/phases.ts';
import type { Mix } from './job-mix.ts';
import type { Amount, JobOptions } from './job-options.ts';
import { middleOf } from './values.ts';

export interface JobFiles {
  /** Those that it names, or one name for all that fio makes up. */
  names: string[];
  count: number;
  /** Each copy of the job has files of its own. */
  isPrivate: boolean;
}

/** What one copy of the job does in each of its files. */
export interface Extent {
  offset: Amount;
  span: Amount;
  /** fio's `size`: how much a loop sends, in all the files. A percentage is of their spans. */
  size: Amount;
  /** Null if the file is as large as its volume. */
  fileBytes: number | null;
  /** How much of the file lies outside the span. */
  outside: number;
}

export function isDevice(name: string): boolean {
  return /^(\/dev\/(?!shm\/)|\\\\\.\\)/.test(name);
}

/** A colon parts names, unless it has a backslash before it or follows a drive's letter. */
export function namesIn(list: string = ''): string[] {
  return list.split(/(?<!\\|^[a-z](?=:\\)):/i).filter(Boolean);
}

export function copiesOf(options: JobOptions): number {
  const copies = options.number('numjobs') ?? 1;
  if (copies < 1 || copies > MAX_STREAMS) options.refuse('numjobs', `it must be from 1 to ${MAX_STREAMS}`);
  return copies;
}

export function filesOf(options: JobOptions): JobFiles {
  const folder = namesIn(options.last('directory')?.value).at(0);
  const pathOf = (name: string): string =>
    (folder ? `${folder.replace(/\/$/, '')}/${name}` : name).replace(/^\.\//, '');
  const names = namesIn(options.last('filename')?.value).map((name) =>
    isDevice(name) ? name : pathOf(name),
  );
  if (names.length > 0) return { names, count: names.length, isPrivate: false };
  const count = options.number('nrfiles') || 1;
  if (count > MAX_FILES) options.refuse('nrfiles', `at most ${MAX_FILES} files can be played`);
  const format = options.last('filename_format')?.value ?? '$jobname.$jobnum.$filenum';
  const name = format.replaceAll('$jobname', () => options.job.name).replace(/\$(job|file)num/g, '0');
  return { names: [pathOf(name)], count, isPrivate: format.includes('$jobnum') };
}

function fileSizeOf(options: JobOptions): number | undefined {
  return options.read(['filesize'], (text) => {
    const { value, isRange } = middleOf(text, options.numberOf);
    if (isRange) options.warn('filesize is the middle of its range, where fio draws a size for each file');
    return value || undefined;
  });
}

const isShare = (amount: Amount | undefined): amount is `${number}%` => String(amount).endsWith('%');
export const shareOf = (share: string, whole: number): number =>
  Math.floor((parseInt(share, 10) * whole) / 100);

/** Strided zones go on past `size`, which then says only how much is sent. */
function stridedSpan(options: JobOptions, bytes: number): number {
  const zone = options.last('zonemode')?.value === 'strided' && options.number('zonesize');
  if (!zone) return bytes;
  const [range, skip] = [options.number('zonerange') || zone, options.number('zoneskip') ?? 0];
  return Math.max(bytes, Math.ceil(bytes / zone) * (range + skip) - skip);
}

/** `knownBytes` is the size that an earlier job has given the file. */
export function extentsOf(
  options: JobOptions,
  files: JobFiles,
  { least, smallest }: Mix,
  knownBytes: number = 0,
): Extent[] {
  const size = options.amount('size') || undefined;
  const [offset, increment] = [options.amount('offset') ?? 0, options.amount('offset_increment') ?? 0];
  const ownBytes = typeof size === 'number' ? Math.floor(size / files.count) : undefined;
  const fileBytes =
    fileSizeOf(options) ?? (ownBytes === undefined && knownBytes > 0 ? knownBytes : undefined);
  const whole = fileBytes ?? (isDevice(files.names[0]) ? undefined : ownBytes);
  if (whole === undefined || [size, offset, increment].some((amount) => String(amount).endsWith('z'))) {
    const span = ownBytes === undefined ? (size ?? '100%') : stridedSpan(options, ownBytes);
    const outside = span !== '100%' ? Infinity : typeof offset === 'number' ? offset : Infinity;
    return [{ offset, span, size: typeof size === 'number' ? size : '100%', fileBytes: null, outside }];
  }

  const step = options.number('offset_align') || smallest;
  const bytesOf = (amount: Amount): number =>
    typeof amount === 'number' ? amount : shareOf(amount, fileBytes ?? (knownBytes || whole));
  const appends = options.isOn('file_append');
  return Array.from({ length: copiesOf(options) }, (_, copy) => {
    const exact = bytesOf(offset) + copy * bytesOf(increment);
    const start = appends
      ? knownBytes || whole
      : isShare(offset) || isShare(increment)
        ? roundUp(exact, step)
        : exact;
    const room = fileBytes === undefined || appends ? whole : fileBytes - start;
    const share =
      isShare(size) && size !== '100%' ? Math.floor(shareOf(size, whole) / smallest) * smallest : null;
    const span = Math.min(room, share ?? room);
    if (span < least)
      options.refuse(
        room <= 0 ? 'offset' : fileBytes === undefined || share !== null ? 'size' : 'filesize',
        `it leaves ${formatBytes(Math.max(0, span))} of a file, which is less than a block of ${formatBytes(least)}`,
      );
    return {
      offset: start,
      span,
      size: Math.min(files.count * span, typeof size === 'number' ? size : Infinity),
      fileBytes: Math.max(start + span, fileBytes ?? 0),
      outside: Math.max(start, knownBytes - span),
    };
  });
}
