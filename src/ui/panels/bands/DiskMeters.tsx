import type { ReactElement } from 'react';
import type { DiskView } from '../../../worker/views/disk.ts';
import { Meter } from '../../shared/Meter.tsx';
import { useRun } from '../../store/store.ts';
import { driveReadings, gaugeReadings } from './readings.ts';

/** So little still shows as a sliver. */
const LEAST_SHARE = 0.015;

/** In the order in which a write meets them. */
export function DiskMeters({ view }: { view: DiskView }): ReactElement | null {
  const settings = useRun(({ frame }) => frame.scenario.disk);
  const readings = [...driveReadings(view.load, settings), ...gaugeReadings(view.bands.gauges)];
  if (readings.length === 0) return null;
  return (
    <div className="disk-meters">
      {readings.map(({ isNearer, share, ...reading }) => (
        <div
          key={reading.label}
          role="meter"
          aria-label={reading.label}
          aria-valuenow={Math.round(100 * Math.min(1, share))}
          aria-valuetext={reading.text}
          data-nearer={isNearer}
        >
          <Meter {...reading} share={share > 0 ? Math.max(LEAST_SHARE, share) : 0} />
        </div>
      ))}
    </div>
  );
}
