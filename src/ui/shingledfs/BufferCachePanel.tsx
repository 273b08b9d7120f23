// The buffer cache: how full it is, its queue, and its files in the order in which they were opened.

import type { ReactElement } from 'react';
import { formatBytes, plural } from '../../core/base/units.ts';
import type { CachedView, FilesView } from '../../worker/shingledfs/files.ts';
import '../files/files.css';
import { RowList } from '../panels/inspector/RowList.tsx';
import { Canvas, type Surface } from '../shared/Canvas.tsx';
import { Legend, Swatch } from '../shared/Legend.tsx';
import type { Colour } from '../shared/palette.ts';
import { Panel } from '../shared/Panel.tsx';
import { select } from '../store/actions.ts';
import { useRun } from '../store/store.ts';
import './buffer-cache.css';

export const STATE_COLOURS: Record<CachedView['state'], Colour> = {
  loading: 'incoming',
  clean: 'clean',
  dirty: 'dirty',
  storing: 'sweep',
};

const STATE_HELP: Record<string, string> = {
  loading: 'It is being read from the disk.',
  clean: 'The disk has the same data, so it can be dropped from memory.',
  dirty: 'It has been changed, and the disk does not have the change yet.',
  storing: 'It is being written to the disk.',
};

/** Files that are not listed are the oldest, and are drawn as one. */
function drawCache({ pen, palette, width, height }: Surface, cache: FilesView['cache']): void {
  const scale = width / cache.sizeBytes;
  let x = cache.usedBytes * scale;
  pen.fillStyle = palette.empty;
  pen.fillRect(x, 0, width - x, height);
  for (const { size, state } of cache.files.toReversed()) {
    const wide = size * scale;
    pen.fillStyle = palette[STATE_COLOURS[state]];
    pen.fillRect((x -= wide), 0, wide > 2.5 ? wide - 1 : wide + 0.3, height);
  }
  pen.fillStyle = palette.clean;
  pen.fillRect(0, 0, x, height);
}

export function BufferCachePanel(): ReactElement | null {
  const cache = useRun(({ frame }) => (frame.system.name === 'shingledfs' ? frame.system.cache : undefined));
  const counts = useRun(({ frame }) => frame.figures.fs);
  if (!cache || !counts) return null;
  const queue = cache.queue
    .map(({ kind, path }) => `${kind} ${path.slice(path.lastIndexOf('/') + 1)}`)
    .join(', ');
  return (
    <Panel
      title="Buffer cache"
      className="files buffer-cache"
      caption={`${plural(cache.count, 'file')} in memory: ${formatBytes(cache.usedBytes)} of ${formatBytes(cache.sizeBytes)}`}
    >
      <div className="bar">
        <Canvas
          label="The files in the buffer cache; the next to be evicted is on the left"
          table={() => ({
            heads: ['File, next to be evicted first', 'Bytes', 'State'],
            rows: cache.files.map(({ path, size, state }) => [path, size, state]),
          })}
          draw={(surface) => drawCache(surface, cache)}
        />
      </div>
      <Legend
        items={Object.entries(STATE_COLOURS).map(([label, colour]) => ({
          label,
          colour,
          help: STATE_HELP[label],
        }))}
      />
      <div className="file-row muted heading">
        <div>
          <span>Last opened first</span>
          <span>Size</span>
          <span title="How many times it is open now">Open</span>
        </div>
        <span>State</span>
      </div>
      <RowList label="Files in the buffer cache" rows={cache.files.toReversed()}>
        {({ path, size, refs, state }: CachedView) => (
          <div className="file-row">
            <button onClick={() => select({ kind: 'file', path })}>
              <span className="wrapping name">{path}</span>
              <span className="muted">{formatBytes(size)}</span>
              <span className="muted">{refs}</span>
            </button>
            <span className="muted">
              <Swatch colour={STATE_COLOURS[state]} /> {state}
            </span>
          </div>
        )}
      </RowList>
      <p className="answer queue" title={queue} tabIndex={0}>
        <span className="muted">Queue:</span> {queue || 'empty'}
      </p>
      <p className="answer muted wrapping since-start">
        Since the start:{' '}
        {[
          plural(counts.hits, 'hit'),
          plural(counts.loads, 'load'),
          plural(counts.stores, 'store'),
          plural(counts.evictions, 'eviction'),
        ].join(', ')}
      </p>
    </Panel>
  );
}
