// The machine's devices as bars, which show what the reports say that each holds.

import type { ReactElement } from 'react';
import { formatBytes, formatCount, plural } from '../../core/base/units.ts';
import {
  cacheContentsOf,
  zoneContentsOf,
  type CacheShare,
  type ZoneShare,
} from '../../core/machine/contents.ts';
import type { Machine } from '../../core/machine/machine.ts';
import { Legend, type LegendItem } from '../shared/Legend.tsx';
import { css } from '../shared/palette.ts';

const CACHE_SHARES: Record<CacheShare, LegendItem> = {
  dirty: { label: 'dirty data', colour: 'dirty' },
  held: { label: 'cannot be reused yet', colour: 'dead' },
  available: { label: 'available for new data', colour: 'free' },
  unknown: { label: 'not reported', colour: 'unknown' },
};

const ZONE_SHARES: Record<ZoneShare, LegendItem> = {
  conventional: { label: 'conventional', colour: 'muted' },
  full: { label: 'full', colour: 'clean' },
  begun: { label: 'partly written', colour: 'clean', shape: 'pale' },
  empty: { label: 'empty', colour: 'empty' },
  broken: { label: 'read-only or offline', colour: 'destroyed' },
  unlisted: { label: 'not listed', colour: 'unknown' },
};

interface BarProps<Share extends string> {
  amounts: Record<Share, number>;
  shares: Record<Share, LegendItem>;
  spell: (amount: number) => string;
}

/** The legend has the figures, so it serves screen readers too. */
function Bar<Share extends string>({ amounts, shares, spell }: BarProps<Share>): ReactElement {
  const parts = (Object.keys(shares) as Share[]).filter((share) => amounts[share] > 0);
  return (
    <dd>
      <div className="contents" aria-hidden>
        {parts.map((share) => (
          <i
            key={share}
            data-shape={shares[share].shape}
            style={{ flexGrow: amounts[share], background: css(shares[share].colour) }}
          />
        ))}
      </div>
      <Legend
        items={parts.map((share) => ({
          ...shares[share],
          label: `${spell(amounts[share])} ${shares[share].label}`,
        }))}
      />
    </dd>
  );
}

function spellPercent(percent: number): string {
  return percent < 0.5 ? 'under 1%' : `${Math.round(percent)}%`;
}

export function MachinePicture({ machine }: { machine: Machine }): ReactElement {
  const { set, zoned } = machine.subject;
  const { cache, disk, volume } = machine.scenario;
  const covered = Math.min(100, (100 * cache.size) / (disk.count * volume.size));
  const sizeAt = (path: string, text: string): string =>
    machine.assumed.some((each) => each.path === path) ? `${text} (assumed)` : text;
  return (
    <dl className="devices">
      {set && (
        <div>
          <dt>
            <strong>SSD</strong> {sizeAt('cache.size', formatBytes(cache.size))}
          </dt>
          <Bar amounts={cacheContentsOf(set)} shares={CACHE_SHARES} spell={spellPercent} />
        </div>
      )}
      <div>
        <dt>
          <strong>{disk.count > 1 ? plural(disk.count, 'disk') : 'Disk'}</strong>{' '}
          {sizeAt(
            set ? 'volume.size' : 'disk.bands',
            `${disk.count > 1 ? 'each ' : ''}${formatBytes(volume.size)}`,
          )}
        </dt>
        {zoned ? (
          <Bar amounts={zoneContentsOf(zoned)} shares={ZONE_SHARES} spell={formatCount} />
        ) : (
          <Bar
            amounts={{ covered, rest: 100 - covered }}
            shares={{
              covered: { label: 'fits in the cache', colour: 'copy' },
              rest: { label: 'does not', colour: 'empty' },
            }}
            spell={spellPercent}
          />
        )}
      </div>
    </dl>
  );
}
