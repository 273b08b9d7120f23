// The devices, and what can be done to them while they run.

import type { ReactElement } from 'react';
import { formatBytes, plural } from '../../../core/base/units.ts';
import { DEVICE_ACTIONS } from '../../../core/bcache/device/actions.ts';
import type { Faults } from '../../../core/media/faults.ts';
import type { VolumeView } from '../../../worker/views/machine.ts';
import { MemberControls } from '../../pool/MemberControls.tsx';
import { CommandField, Commands, type Command } from '../../shared/Command.tsx';
import { useRun } from '../../store/store.ts';
import './devices.css';

const STATUSES: Record<VolumeView['status'], string> = {
  cached: 'attached to the cache',
  detaching: 'detaching: its dirty data is being written back',
  uncached: 'running without the cache',
  waiting: 'waiting for its cache',
  stopped: 'stopped',
  'flash-only': 'lives only in the cache',
  gone: 'not running',
  bare: 'with no cache in front',
};

function faultCommands(name: string, faults: Faults | null): Command[] {
  if (!faults) return [];
  const kinds = (['read', 'write', 'metadata'] as const).filter(
    (kind) => kind !== 'metadata' || name === 'cache',
  );
  const pending = faults.isLost || kinds.some((kind) => faults[kind] > 0);
  return [
    ...kinds.map((kind) => ({
      label: `Fail ${kind === 'metadata' ? kind : `a ${kind}`}`,
      command: `fault ${name} ${kind} ${faults[kind] + 1}`,
    })),
    ...(faults.isLost ? [] : [{ label: 'Lose it', command: `lose ${name}` }]),
    ...(pending ? [{ label: 'Repair', command: `repair ${name}` }] : []),
  ];
}

function healthOf(ioErrors: number, faults: Faults | null): string {
  const pending = faults ? faults.read + faults.write + faults.metadata : 0;
  return [
    faults?.isLost && 'lost',
    ioErrors > 0 && plural(ioErrors, 'I/O error'),
    pending > 0 && `${plural(pending, 'fault')} to come`,
  ]
    .map((text) => (text ? `; ${text}` : ''))
    .join('');
}

function Volume({ volume }: { volume: VolumeView }): ReactElement {
  const { name, status, bytes, dirtyBytes, ioErrors, faults } = volume;
  const actions = Object.entries(DEVICE_ACTIONS)
    .filter(([, { from }]) => (from as string[]).includes(status))
    .map(([verb, { help }]) => ({
      label: verb[0].toUpperCase() + verb.slice(1),
      command: `${verb} ${name}`,
      help,
    }));
  const removal = status === 'flash-only' ? [{ label: 'Remove', command: `unregister ${name}` }] : [];
  return (
    <section aria-label={name}>
      <p>
        <strong>{name}</strong> {formatBytes(bytes)}, {STATUSES[status]}
        {dirtyBytes > 0 && `; ${formatBytes(dirtyBytes)} dirty`}
        <span className="error">{healthOf(ioErrors, faults)}</span>
      </p>
      <Commands commands={[...actions, ...removal, ...faultCommands(name, faults)]} />
    </section>
  );
}

export function DevicesPanel(): ReactElement {
  const { volumes, cache, writesUntilCut } = useRun(({ frame }) => frame.machine);
  const members = useRun(({ frame }) => frame.pool?.members);
  return (
    <div className="scroll devices" tabIndex={0}>
      {cache && (
        <section aria-label="cache">
          <p>
            <strong>cache</strong> the SSD; the set{' '}
            {cache.failure ? `has failed: ${cache.failure}` : `is ${cache.status}`}
            <span className="error">{healthOf(cache.ioErrors, cache.faults)}</span>
          </p>
          <Commands
            commands={[{ label: 'Run GC', command: 'gc' }, ...faultCommands('cache', cache.faults)]}
          />
        </section>
      )}
      {members ? (
        <MemberControls members={members} />
      ) : (
        volumes.map((volume) => <Volume key={volume.name} volume={volume} />)
      )}
      {cache && (
        <section aria-label="New flash-only volume">
          <CommandField
            label="Size of a new flash-only volume"
            initial="8M"
            commandsOf={(size) => [{ label: 'Create it', command: `flash_vol_create ${size}` }]}
          />
        </section>
      )}
      <section aria-label="Power">
        <CommandField
          label="Device writes until a power cut"
          initial="100"
          commandsOf={(count) => [
            { label: 'Arrange the cut', command: `powercut after ${count}` },
            { label: 'Flush now', command: 'flush', help: 'make the earlier writes safe' },
          ]}
        />
        {writesUntilCut !== null && (
          <p className="error">The power fails after {plural(writesUntilCut, 'more write')}.</p>
        )}
      </section>
    </div>
  );
}
