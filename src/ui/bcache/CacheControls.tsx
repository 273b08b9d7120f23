// bcache's part of the Devices tab: the cache, and the volumes that it serves.

import type { ReactElement } from 'react';
import { DEVICE_ACTIONS } from '../../core/bcache/device/actions.ts';
import type { CachedVolumeView } from '../../worker/bcache/view.ts';
import type { VolumeView } from '../../worker/views/machine.ts';
import { BARE_STATUS, faultCommands, healthOf, VolumeControls } from '../panels/devices/Volumes.tsx';
import { CommandField, Commands, type Command } from '../shared/Command.tsx';
import { useRun } from '../store/store.ts';

const STATUSES: Record<CachedVolumeView['status'], string> = {
  cached: 'attached to the cache',
  detaching: 'detaching: its dirty data is being written back',
  uncached: 'running without the cache',
  waiting: 'waiting for its cache',
  stopped: 'stopped',
  'flash-only': 'lives only in the cache',
  gone: 'not running',
  bare: BARE_STATUS,
};

function commandsOf({ name, status }: VolumeView & CachedVolumeView): Command[] {
  if (status === 'flash-only') return [{ label: 'Remove', command: `unregister ${name}` }];
  return Object.entries(DEVICE_ACTIONS)
    .filter(([, { from }]) => (from as string[]).includes(status))
    .map(([verb, { help }]) => ({
      label: verb[0].toUpperCase() + verb.slice(1),
      command: `${verb} ${name}`,
      help,
    }));
}

export function CacheControls(): ReactElement | null {
  const { machine, system } = useRun(({ frame }) => frame);
  if (system.name !== 'bcache') return null;
  const { cache } = system;
  const volumes = machine.volumes.map((volume, i) => ({ ...volume, ...system.volumes[i] }));
  return (
    <>
      <section aria-label="cache">
        <p>
          <strong>cache</strong> the SSD; the set{' '}
          {cache.failure ? `has failed: ${cache.failure}` : `is ${cache.status}`}
          <span className="error">{healthOf(cache.ioErrors, cache.faults)}</span>
        </p>
        <Commands
          commands={[
            { label: 'Run GC', command: 'gc' },
            ...faultCommands('cache', cache.faults, ['read', 'write', 'metadata']),
          ]}
        />
      </section>
      {volumes.map((volume) => (
        <VolumeControls
          key={volume.name}
          volume={volume}
          status={STATUSES[volume.status]}
          commands={commandsOf(volume)}
        />
      ))}
      <section aria-label="New flash-only volume">
        <CommandField
          label="Size of a new flash-only volume"
          initial="8M"
          commandsOf={(size) => [{ label: 'Create it', command: `flash_vol_create ${size}` }]}
        />
      </section>
    </>
  );
}
