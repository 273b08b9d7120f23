import type { ReactElement } from 'react';
import { formatBytes, formatCount } from '../../core/base/units.ts';
import { FRESH_PRIO } from '../../core/policy/replacement.ts';
import type { BucketsView } from '../../worker/bcache/buckets.ts';
import type { RunInfo } from '../../worker/projects/run-info.ts';
import { Canvas } from '../shared/Canvas.tsx';
import { itemAt } from '../shared/grid.ts';
import { Legend, type LegendItem } from '../shared/Legend.tsx';
import { Meter } from '../shared/Meter.tsx';
import { Panel } from '../shared/Panel.tsx';
import { shadeBy, useShading, type Shading } from '../shared/shading.ts';
import { useWished } from '../shared/wished-picture.ts';
import { useZoom } from '../shared/Zoom.tsx';
import { select } from '../store/actions.ts';
import { useRun, useSystemView } from '../store/store.ts';
import { bucketsTable } from './buckets-table.ts';
import { COLOURINGS, drawBuckets, generationRange, type Colouring } from './draw-buckets.ts';
import { gcNarration } from './sentences.ts';

const STATES: LegendItem[] = [
  {
    label: 'dirty: not on the disk',
    colour: 'dirty',
    help: 'It stays dirty until a GC sees that its data has been written back.',
  },
  { label: 'clean copy', colour: 'clean', help: 'The disk has this data too.' },
  { label: 'empty', colour: 'empty' },
  {
    label: 'incoming',
    colour: 'incoming',
    help: 'Its old data has been dropped. It will be free once that is safely recorded.',
  },
  { label: 'free', colour: 'free', help: 'It is ready to be written.' },
  { label: 'open', colour: 'ink', shape: 'ring', help: 'New data is appended here.' },
  { label: 'btree', colour: 'btree' },
  {
    label: 'other records',
    colour: 'journal',
    help: 'bcache’s other records: its journal, and its lists of generations and of disks.',
  },
  {
    label: 'awaits GC',
    colour: 'sweep',
    help: 'Garbage collection is running, and does not know yet whether this bucket is needed.',
  },
  {
    label: 'generation +1',
    colour: 'ink',
    shape: 'dot',
    help: 'It has just been taken for reuse, so all keys that point here are stale.',
  },
];

const UNKNOWN: LegendItem = { label: 'unknown: its data is still on the SSD', colour: 'unknown' };

const MISSING: LegendItem = { ...UNKNOWN, label: 'unknown, because the SSD is missing' };

function legendOf(view: BucketsView, colouring: Colouring | Shading, isMissing: boolean): LegendItem[] {
  if (!view.areContentsKnown) return [isMissing ? MISSING : UNKNOWN, STATES[7]];
  if (typeof colouring === 'object') return [...colouring.legend, STATES[5], STATES[9]];
  const labels = {
    generation: `from generation ${generationRange(view).join(' to ')}; each reuse adds 1, and 255 wraps to 0`,
    priority: `from priority ${formatCount(FRESH_PRIO - view.oldestAge)}, the oldest, to ${formatCount(FRESH_PRIO)}, just written or hit`,
    'live share': 'from no live data to all live',
  };
  if (colouring === 'state') return STATES;
  const none: LegendItem[] = colouring === 'generation' ? [] : [{ label: 'holds no data', colour: 'inset' }];
  return [{ label: labels[colouring], colour: 'scale-low', to: 'scale-high' }, ...none, STATES[5], STATES[9]];
}

function Allocator({ view }: { view: BucketsView }): ReactElement {
  const runs = view.gcRuns;
  if (!view.areContentsKnown)
    return (
      <p className="side muted">
        The SSD still holds the data. But the list of what is in each bucket was kept in memory, and is gone.
        Recovery makes it again from the btree.
      </p>
    );
  const [incoming, ...reserves] = view.lists;
  const free = reserves.reduce((sum, list) => sum + list.count, 0);
  const capacity = reserves.reduce((sum, list) => sum + list.capacity, 0);
  return (
    <div className="side" style={{ justifyContent: 'space-between' }}>
      <Meter
        label="Not reusable"
        text={`${view.inUsePercent}%`}
        share={view.inUsePercent / 100}
        colour="dirty"
        help="Buckets that hold dirty data or bcache’s own records, or have just been handed out. Linux calls this in_use. By default, writes also go to the disk once it passes 70%."
      />
      <Meter
        label={view.isGcRunning ? `GC ${formatCount(runs)} is running` : 'Next GC'}
        text={view.isGcRunning ? '' : `${Math.round(view.gcDue * 100)}% of the way`}
        share={view.isGcRunning ? 1 : view.gcDue}
        colour="sweep"
        help="Garbage collection (GC) finds the buckets that can be reused. It runs each time a sixteenth of the cache has been written."
      />
      <Meter
        label="Being freed"
        text={`${incoming.count} of ${incoming.capacity}`}
        share={incoming.count / incoming.capacity}
        colour="incoming"
        help="The incoming list: buckets whose old data has been dropped. They become free once that is safely recorded."
      />
      <Meter
        label="Ready to write"
        text={`${free} of ${capacity}`}
        share={free / capacity}
        colour="free"
        help={[
          'Free buckets are kept on separate lists, so that no kind of work can use them all up.',
          ...reserves.map((list) => `${list.name}: ${list.count} of ${list.capacity}`),
        ].join('\n')}
      />
    </div>
  );
}

/** Synchronous writes have a higher cutoff than others. A trace with flags can have both kinds. */
function cutoffNote(inUsePercent: number, { scenario: { cache, workload }, trace }: RunInfo): string {
  const note = (cutoff: number, writes: string): string =>
    inUsePercent > cutoff ? `. Over ${cutoff}% are not reusable, so ${writes} go to the disk too` : '';
  if (cache.cache_mode !== 'writeback') return '';
  if (trace?.summary.flags)
    return note(cache.cutoff_writeback_sync, 'writes') || note(cache.cutoff_writeback, 'asynchronous writes');
  return note(workload.sync ? cache.cutoff_writeback_sync : cache.cutoff_writeback, 'writes');
}

export function BucketsPanel(): ReactElement | null {
  const [usual, setColouring] = useWished<Colouring>(({ colouring }) => colouring ?? 'state');
  const { names, shading } = useShading('bucket');
  const colouring = shading ?? usual;
  const view = useSystemView('bcache')?.buckets;
  const figures = useRun(({ frame }) => frame.figures.cache);
  const status = useSystemView('bcache')?.cache.status;
  const isMissing = useSystemView('bcache')?.cache.faults.isLost ?? false;
  const info = useRun((run) => run.info);
  const hasOwnAdmission = useRun(({ frame }) => frame.policy.hooks.includes('admit'));
  const lit = useRun(({ frame }) => frame.inspection?.lit.buckets ?? null);
  const narration = useRun(({ frame }) => gcNarration(frame.narration));
  const { frameRef, controls } = useZoom(
    'buckets',
    figures?.nbuckets ?? 0,
    figures && lit?.length ? lit[0] / figures.nbuckets : null,
  );
  if (!view || !figures) return null;

  const { first, end, perCell } = view.cells;
  const shown =
    end - first < figures.nbuckets ? `; showing ${formatCount(first)} to ${formatCount(end - 1)}` : '';
  const failure = isMissing ? 'is missing' : 'has failed';
  const note =
    status !== 'running'
      ? ` (the cache ${status === 'failed' ? failure : 'is recovering'})`
      : hasOwnAdmission
        ? ''
        : cutoffNote(view.inUsePercent, info);
  const caption = `The SSD, divided into ${formatCount(figures.nbuckets)} buckets of ${formatBytes(figures.bucket_size)}${shown}${perCell > 1 ? `; each square shows ${perCell} buckets` : ''}${note}`;
  const picker = (
    <select
      className="small"
      aria-label="Colour the buckets by"
      value={shading ? `${shading.name} (yours)` : usual}
      onChange={({ target: { selectedIndex } }) => {
        setColouring(COLOURINGS.at(selectedIndex) ?? usual);
        shadeBy('bucket', names[selectedIndex - COLOURINGS.length]);
      }}
    >
      {[...COLOURINGS, ...names.map((name) => `${name} (yours)`)].map((name) => (
        <option key={name} value={name}>
          by {name}
        </option>
      ))}
    </select>
  );
  return (
    <Panel
      title="Cache buckets"
      className="buckets"
      caption={caption}
      narration={narration}
      controls={
        <>
          {picker}
          {controls}
        </>
      }
    >
      <div className="beside">
        <Canvas
          label="A map of the cache’s buckets"
          frameRef={frameRef}
          table={() => {
            const table = bucketsTable(view, (bucket) => select({ kind: 'bucket', bucket }));
            return shading?.addedTo(table, view.cells) ?? table;
          }}
          draw={(surface) => drawBuckets(surface, view, view.areContentsKnown ? colouring : 'state', lit)}
          describe={(point) => {
            const bucket = itemAt(point, view.cells);
            return bucket === null ? '' : `Bucket ${bucket}${shading?.describe(bucket) ?? ''}`;
          }}
          onPick={(point) => {
            const bucket = itemAt(point, view.cells);
            select(bucket === null ? null : { kind: 'bucket', bucket });
          }}
        />
        <Allocator view={view} />
      </div>
      <Legend items={legendOf(view, colouring, isMissing)} />
    </Panel>
  );
}
