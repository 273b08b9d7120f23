// The size of a trace's zones, which no trace records. It is asked for only where zones matter.

import type { ReactElement } from 'react';
import { formatBytes, KIB } from '../../core/base/units.ts';
import { diskZonesOf } from '../../core/scenario/zoned-traces.ts';
import type { TraceSummary } from '../../core/workload/packed-trace.ts';
import { Choice } from '../shared/Choice.tsx';
import { useRun } from '../store/store.ts';

/** From 256 KiB to 2 GiB. */
const SIZES = Array.from({ length: 14 }, (_, i) => 256 * KIB * (1 << i));

interface Props {
  summary: TraceSummary | undefined;
  value: number | undefined;
  onChange: (bytes: number | undefined) => void;
}

export function ZoneSizeChoice({ summary, value, onChange }: Props): ReactElement | null {
  const isDiskZoned = useRun(({ info }) => diskZonesOf(info.scenario) !== null);
  const found = summary?.deviceList.find(({ zones }) => zones)?.zones?.zoneBytes;
  if (!isDiskZoned && !found && !value) return null;
  const unset = value
    ? 'from the trace'
    : found
      ? `${formatBytes(found)}, from the trace`
      : 'none in the trace';
  return (
    <Choice
      label="Its zones"
      value={String(value ?? 0)}
      choices={{ 0: unset, ...Object.fromEntries(SIZES.map((bytes) => [bytes, formatBytes(bytes)])) }}
      onChange={(bytes) => onChange(Number(bytes) || undefined)}
    />
  );
}
