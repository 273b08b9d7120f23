// A file of ShingledFS, and a band as the file system sees it.

import { formatBytes, formatCount, plural } from '../../core/base/units.ts';
import { modeText } from '../../core/files/listing.ts';
import { descend } from '../../core/files/outside.ts';
import type { CachedFile } from '../../core/shingledfs/buffer-cache.ts';
import { BLOCK_SECTORS } from '../../core/shingledfs/format/layout.ts';
import { statOf } from '../../core/shingledfs/operations/attributes.ts';
import type { ShingledFs } from '../../core/shingledfs/shingledfs.ts';
import type { Extent, Inode } from '../../core/shingledfs/tables.ts';
import { inspectBand } from '../inspect/inspect-band.ts';
import { MOST_ROWS, type Inspection } from '../inspect/inspection.ts';

const STATES: Record<CachedFile['state'] | 'absent', string> = {
  absent: 'It is only on the disk. Opening it will load all of it into the buffer cache.',
  loading: 'It is being loaded into the buffer cache, and the programs that opened it must wait.',
  clean: 'The buffer cache has a copy, which is the same as the one on the disk.',
  dirty:
    'It has been changed in the buffer cache. The disk keeps the old version until the last program closes the file.',
  storing: 'Its new version is being written to the disk.',
};

const MOVED_HELP = 'To empty a band, the cleaner copies the files that are still in it to another band.';

function rangeOf({ parts: { layout } }: ShingledFs, { block, blocks }: Extent): string {
  return `${formatCount(block % layout.blocksPerBand)} +${formatCount(blocks)}`;
}

/** With all that is below it. */
function filesUnder(fs: ShingledFs, top: Inode): Inode[] {
  const found = [top];
  for (const inode of found)
    for (const name of inode.children.keys()) found.push(fs.parts.tables.child(inode, name) ?? top);
  return [...new Set(found)].filter(({ kind }) => kind === 'file');
}

export function inspectFile(fs: ShingledFs, path: string): Inspection {
  const { names, inodes } = descend(fs.parts.tables, path);
  if (names.length < path.split('/').filter(Boolean).length)
    return {
      title: path,
      summary: 'There is no such file now.',
      facts: [],
      rows: [],
      lit: { buckets: [], bands: [] },
    };
  const inode = inodes[names.length];
  const [stat, files] = [statOf(fs.parts, inode), filesUnder(fs, inode)];
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  const summaries: Partial<Record<Inode['kind'], string>> = {
    file: STATES[fs.state.cache.files.get(inode.ino)?.state ?? 'absent'],
    directory: `A folder with ${plural(files.length, 'file')} below it, which hold ${formatBytes(bytes)} in all.`,
    symlink: `A symbolic link to ${inode.target}`,
  };
  const moved = files.filter(({ moves }) => moves > 0).length;
  return {
    title: path,
    summary: summaries[inode.kind] ?? `A ${inode.kind} file, which has no data.`,
    facts: [
      {
        label: 'Inode',
        text: `number ${stat.ino}`,
        help: 'The record in which the file system keeps a file’s size, owner and place on the disk.',
      },
      {
        label: 'Access',
        text: `${modeText(stat)}, user ${stat.uid}, group ${stat.gid}`,
        help: 'Whether its owner, its group and everyone else may read (r), write (w) and run (x) it.',
      },
      ...(inode.kind === 'file'
        ? [
            { label: 'Size', text: `${plural(stat.size, 'byte')}, ${plural(stat.nlink, 'name')}` },
            { label: 'Moved', text: `${plural(stat.moves, 'time')} by the cleaner`, help: MOVED_HELP },
          ]
        : inode.kind === 'directory'
          ? [
              {
                label: 'Moved',
                text: `${formatCount(moved)} of ${plural(files.length, 'file')}, by the cleaner`,
                help: MOVED_HELP,
              },
            ]
          : []),
    ],
    columns: ['Block +length', 'Band', 'State'],
    rows: inode.extents.map((extent) => {
      const band = Math.floor(extent.block / fs.parts.layout.blocksPerBand);
      return {
        range: rangeOf(fs, extent),
        target: String(band),
        state: 'live',
        link: { kind: 'band', disk: 0, band },
      };
    }),
    lit: {
      buckets: [],
      bands: [...new Set(files.flatMap((file) => fs.bandsOf(file)))],
      sectors: files
        .flatMap(({ extents }) => extents)
        .slice(0, MOST_ROWS)
        .map(({ block, blocks }) => [block * BLOCK_SECTORS, (block + blocks) * BLOCK_SECTORS]),
    },
  };
}

export function inspectFileBand(fs: ShingledFs, band: number): Inspection {
  const { disk, layout, store, tables } = fs.parts;
  const general = inspectBand(disk, null, band, false);
  if (band < layout.firstBand)
    return {
      ...general,
      summary:
        'Its tracks do not overlap, so ShingledFS keeps its own records here, which change often: the journal, the files’ inodes and names, and what each band holds.',
    };
  return {
    ...general,
    columns: ['Block +length', 'File', 'State'],
    rows: store.liveIn(band).map((extent) => {
      const path = tables.pathOf(extent.inode.ino);
      const target = path.slice(path.lastIndexOf('/') + 1);
      return { range: rangeOf(fs, extent), target, state: 'live', link: { kind: 'file', path } };
    }),
  };
}
