// Each job first says which files it uses. Once it is known where those lie, it gives its streams.

import { formatCount, SECTOR_BYTES } from '../../base/units.ts';
import { MAX_LISTED, spellList } from '../phases/request-list.ts';
import { copiesOf, extentsOf, filesOf, isDevice, namesIn, type Extent } from './job-extent.ts';
import type { Job } from './job-file.ts';
import type { FileUse, Home } from './job-layout.ts';
import { mixOf } from './job-mix.ts';
import { spellAmount, type Amount, type JobOptions } from './job-options.ts';
import { paceOf, ratesOf, type StreamValues } from './job-pace.ts';
import { zoneModeOf } from './job-pattern.ts';
import { replayed, type Log } from './job-replay.ts';
import { streamOfJob } from './job-stream.ts';

export interface Plan {
  uses: FileUse[];
  /** There is a home for each use. */
  streams(homes: Home[]): StreamValues[];
}

/** Copies that differ only by equal steps in their offsets are one stream. */
function gathered(
  extents: Extent[],
  { start, copySpacing }: Home,
): (Extent & { copies: number; step: Amount })[] {
  const offsets = extents.map(({ offset }, copy) => start + copy * copySpacing + Number(offset));
  const step = (offsets.at(1) ?? offsets[0]) - offsets[0];
  const isEven = extents.every(
    ({ span }, copy) => span === extents[0].span && offsets[copy] === offsets[0] + copy * step,
  );
  if (isEven && step % SECTOR_BYTES === 0)
    return [{ ...extents[0], offset: offsets[0], copies: extents.length, step }];
  return extents.map((extent, copy) => ({ ...extent, offset: offsets[copy], copies: 1, step: 0 }));
}

/** `sizes` has the size of each file that earlier jobs have made. */
export function planJob(options: JobOptions, sizes: Map<string, number>): Plan {
  const [mix, files, copies] = [mixOf(options), filesOf(options), copiesOf(options)];
  const extents = extentsOf(options, files, mix, sizes.get(files.names[0]));
  const bytes =
    extents[0].fileBytes === null ? null : Math.max(...extents.map(({ fileBytes }) => fileBytes ?? 0));
  if (bytes !== null && !isDevice(files.names[0]))
    for (const name of files.names) sizes.set(name, Math.max(bytes, sizes.get(name) ?? 0));
  // Jobs with neither a file nor a size all work on one volume.
  const isNameless = bytes === null && !options.last('filename');
  const zoneBytes = zoneModeOf(options) === 'zbd' ? (options.number('zonesize') ?? 0) : 0;
  const use = { ...files, ...(isNameless && { names: [''] }), copies, bytes, zoneBytes };

  function streams([home]: Home[]): StreamValues[] {
    const isOne = home.isScattered || (home.spacing === 0 && use.names.length < use.count);
    if (isOne && use.count > 1) options.warn(`only the first of its ${use.count} files is used`);
    const parts =
      bytes === null
        ? [{ ...extents[0], copies, step: options.amount('offset_increment') ?? 0 }]
        : gathered(extents, home);
    return parts.map((part, i) => ({
      ...streamOfJob(options, mix, extents[i], isOne ? 1 : use.count),
      ...(!isOne && use.count > 1 && { file_spacing: home.spacing }),
      volume: home.volume,
      offset: spellAmount(part.offset),
      span: spellAmount(part.span),
      copies: part.copies,
      copy_offset: spellAmount(part.step),
    }));
  }
  return { uses: [use], streams };
}

/** Several logs go to the job's copies in turn. */
export function logNamesOf({ options }: Job): string[] {
  return namesIn(options.find(({ name }) => name === 'read_iolog')?.value);
}

export function planReplay(options: JobOptions, given: (Log | null)[]): Plan {
  const copies = copiesOf(options);
  const logs = given.slice(0, copies).map((log) => {
    if (log) return replayed(options, log);
    const cause = `a log of more than ${formatCount(MAX_LISTED)} requests can be played only by itself, without other jobs or copies`;
    return options.refuse('read_iolog', cause);
  });
  const uses = logs.flatMap(({ files, requests }) => {
    const ends = files.map(() => 0);
    for (const { volume, offset, bytes } of requests) ends[volume] = Math.max(ends[volume], offset + bytes);
    return files.map((name, i) => ({
      names: [name],
      count: 1,
      isPrivate: false,
      copies: 1,
      bytes: ends[i],
      zoneBytes: 0,
    }));
  });
  const streams = (homes: Home[]): StreamValues[] =>
    logs.map(({ requests }, i) => {
      const own = homes.slice(logs.slice(0, i).reduce((sum, { files }) => sum + files.length, 0));
      const placed = requests.map((each) => ({
        ...each,
        volume: own[each.volume].volume,
        offset: own[each.volume].start + each.offset,
      }));
      return {
        ...paceOf(options),
        ...ratesOf(options, { ...mixOf(options), shares: [1, 1, 1] }),
        list: spellList(placed),
        passes: 1,
        copies: Math.ceil((copies - i) / logs.length),
      };
    });
  return { uses, streams };
}
