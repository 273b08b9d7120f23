// Which devices of a trace are played, how they fit the volumes, and at what pace.

import { useMemo, useState, type ReactElement } from 'react';
import { formatBytes, formatCount, spellSize } from '../../core/base/units.ts';
import { applyChanges, checkChanges } from '../../core/scenario/settings.ts';
import { FIT_CHANGES } from '../../core/scenario/workload-fields.ts';
import {
  changesForZones,
  changesToZonedDisk,
  describeZoning,
  diskZonesOf,
} from '../../core/scenario/zoned-traces.ts';
import type { Changes } from '../../core/system/scenario.ts';
import { MAX_VOLUMES } from '../../core/workload/limits.ts';
import type { TraceSummary } from '../../core/workload/packed-trace.ts';
import { describeMapping, mapTrace, pickDevices, spellDevice } from '../../core/workload/trace-mapping.ts';
import type { Glimpse } from '../../core/workload/traces/survey.ts';
import { RowList } from '../panels/inspector/RowList.tsx';
import { Choice } from '../shared/Choice.tsx';
import { Input } from '../shared/Input.tsx';
import { engine } from '../store/actions.ts';
import { openRun } from '../store/runs.ts';
import { usePage, useRun } from '../store/store.ts';
import { withoutFlags } from './Doubts.tsx';
import { Scatter } from './Scatter.tsx';

interface Props {
  summary: TraceSummary;
  glimpse: Glimpse;
  cancel: ReactElement;
}

function DeviceList({
  summary,
  picked,
  onChange,
}: {
  summary: TraceSummary;
  picked: Set<number>;
  onChange: (picked: Set<number>) => void;
}): ReactElement {
  const rows = useMemo(
    () => pickDevices(summary, 'all').map((index) => ({ ...summary.deviceList[index], index })),
    [summary],
  );
  const toggle = (index: number): void =>
    onChange(new Set(picked.has(index) ? [...picked].filter((i) => i !== index) : [...picked, index]));
  return (
    <div className="devices-picker">
      <label className="row">
        <input
          type="checkbox"
          aria-label="All devices"
          checked={picked.size === rows.length}
          onChange={({ target }) => onChange(new Set(target.checked ? rows.keys() : []))}
        />
        <strong className="grow">Device</strong>
        <strong>Requests</strong>
        <strong>Up to</strong>
      </label>
      <RowList label="Devices" rows={rows}>
        {({ name, index, requests, highestEndOffset }) => (
          <label className="row" title={name}>
            <input
              type="checkbox"
              aria-label={`Device ${name}`}
              checked={picked.has(index)}
              onChange={() => toggle(index)}
            />
            <span className="grow one-line">{name}</span>
            <span>{formatCount(requests)}</span>
            <span>{formatBytes(highestEndOffset)}</span>
          </label>
        )}
      </RowList>
    </div>
  );
}

export function PlayForm({ summary, glimpse, cancel }: Props): ReactElement {
  const { scenario, imageVolumes } = useRun(({ info }) => info);
  const isBusy = usePage((page) => page.busy !== null);
  const [picked, setPicked] = useState(() => new Set(summary.deviceList.keys()));
  const [fit, setFit] = useState<keyof typeof FIT_CHANGES>(imageVolumes ? 'fold' : 'grow');
  const [isOnZonedDisk, setIsOnZonedDisk] = useState(false);
  const offersZonedDisk =
    summary.deviceList.some(({ zones }) => zones) && !diskZonesOf(scenario) && !imageVolumes;
  const [texts, setTexts] = useState<Changes>({
    'volume.size': spellSize(scenario.volume.size),
    'workload.trace_timing': 'timestamps',
    'workload.time_scale': '1',
    'workload.think_time': '0',
    'workload.queue_depth': String(scenario.workload.queue_depth),
  });
  const bind = (path: string): { value: string; onChange: (text: string) => void } => ({
    value: texts[path],
    onChange: (text) => setTexts({ ...texts, [path]: text }),
  });

  const names = pickDevices(summary, 'all')
    .filter((i) => picked.has(i))
    .map((i) => spellDevice(summary.deviceList[i], i));
  const devices = picked.size === summary.devices ? 'all' : names.join(',');
  const chosen = {
    ...(isOnZonedDisk && offersZonedDisk && changesToZonedDisk(scenario)),
    ...texts,
    'volume.grow': imageVolumes ? '0' : '1',
    ...FIT_CHANGES[fit],
    'workload.trace_devices': devices,
  };
  const problemWith = (tried: Changes): string | undefined =>
    checkChanges(scenario, tried, { trace: summary, imageVolumes }).at(0)?.message;
  const firstProblem = picked.size === 0 ? 'Pick a device' : problemWith(chosen);
  const forZones = firstProblem ? {} : changesForZones(applyChanges(scenario, chosen), summary);
  const changes = { ...chosen, ...forZones };
  const problem = firstProblem ?? (Object.keys(forZones).length > 0 ? problemWith(changes) : undefined);
  const played = problem ? scenario : applyChanges(scenario, changes);
  const [whole, compact] = (['none', 'compact'] as const).map((how) =>
    picked.size > 0
      ? mapTrace(summary, devices, how, picked.size > MAX_VOLUMES ? null : diskZonesOf(played))
      : null,
  );
  const zoning = problem ? [] : describeZoning(played, summary, forZones);
  const play = async (): Promise<void> => {
    if (await openRun('Starting', () => engine.traces.createFromTrace(changes)))
      usePage.setState({ traceFiles: null });
  };
  return (
    <form className="play-form" onSubmit={(event) => (event.preventDefault(), void play())}>
      <div className="picture">
        <Scatter
          points={glimpse.points.filter(({ device }) => picked.has(device))}
          durationUs={summary.durationUs}
        />
        {summary.devices > 1 && <DeviceList summary={summary} picked={picked} onChange={setPicked} />}
      </div>
      {zoning.length > 0 && <p className="zoning muted">{withoutFlags(zoning.join(' '))}</p>}
      <div className="fields">
        {offersZonedDisk && (
          <Choice
            label="Play it on"
            value={isOnZonedDisk ? 'zoned' : 'same'}
            choices={{ same: 'these devices', zoned: 'a host-managed disk' }}
            onChange={(choice) => setIsOnZonedDisk(choice === 'zoned')}
          />
        )}
        {!imageVolumes && <Input label="Volume size" {...bind('volume.size')} />}
        <Choice
          label="If the trace is larger"
          value={fit}
          choices={{
            grow: imageVolumes ? 'keep its addresses' : `grow: it needs ${formatBytes(whole?.endBytes ?? 0)}`,
            fold: 'fold it round the volume',
            compact: `compact it to ${formatBytes(compact?.endBytes ?? 0)}`,
          }}
          onChange={(how) => setFit(how as typeof fit)}
        />
        <Choice
          label="Timing"
          choices={{ timestamps: 'its timestamps', 'think-time': 'a think time' }}
          {...bind('workload.trace_timing')}
        />
        {texts['workload.trace_timing'] === 'timestamps' ? (
          <Input label="Stretched by" {...bind('workload.time_scale')} />
        ) : (
          <Input label="Think time" {...bind('workload.think_time')} />
        )}
        <Input label="Queue depth" {...bind('workload.queue_depth')} />
        <p className={`grow ${problem ? 'error' : 'muted'}`} role={problem ? 'alert' : undefined}>
          {problem
            ? `${withoutFlags(problem)}.`
            : whole && describeMapping({ ...whole, folds: fit === 'fold' })}
        </p>
        {cancel}
        <button className="primary" autoFocus disabled={Boolean(problem) || isBusy}>
          Play the trace
        </button>
      </div>
    </form>
  );
}
