// A volume in the Devices tab: its health, and the faults that can be arranged for its disk.

import type { ReactElement } from 'react';
import { formatBytes, plural } from '../../../core/base/units.ts';
import type { Faults } from '../../../core/media/faults.ts';
import type { VolumeView } from '../../../worker/views/machine.ts';
import { Commands, type Command } from '../../shared/Command.tsx';
import { useRun } from '../../store/store.ts';

export const BARE_STATUS = 'with no cache in front';

export function faultCommands(
  name: string,
  faults: Faults | null,
  kinds: ('read' | 'write' | 'metadata')[] = ['read', 'write'],
): Command[] {
  if (!faults) return [];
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

export function healthOf(ioErrors: number, faults: Faults | null): string {
  const pending = faults ? faults.read + faults.write + faults.metadata : 0;
  return [
    faults?.isLost && 'lost',
    ioErrors > 0 && plural(ioErrors, 'I/O error'),
    pending > 0 && `${plural(pending, 'fault')} to come`,
  ]
    .map((text) => (text ? `; ${text}` : ''))
    .join('');
}

interface Props {
  volume: VolumeView & { dirtyBytes?: number; ioErrors?: number };
  status: string;
  /** They come before those for faults. */
  commands?: Command[];
}

export function VolumeControls({ volume, status, commands = [] }: Props): ReactElement {
  const { name, bytes, dirtyBytes = 0, ioErrors = 0, faults } = volume;
  return (
    <section aria-label={name}>
      <p>
        <strong>{name}</strong> {formatBytes(bytes)}, {status}
        {dirtyBytes > 0 && `; ${formatBytes(dirtyBytes)} dirty`}
        <span className="error">{healthOf(ioErrors, faults)}</span>
      </p>
      <Commands commands={[...commands, ...faultCommands(name, faults)]} />
    </section>
  );
}

/** For a system in which each volume is one disk. */
export function BareVolumes(): ReactElement {
  const volumes = useRun(({ frame }) => frame.machine.volumes);
  return (
    <>
      {volumes.map((volume) => (
        <VolumeControls key={volume.name} volume={volume} status={BARE_STATUS} />
      ))}
    </>
  );
}
