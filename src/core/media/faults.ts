// Injected faults: a device's next commands fail, or it is gone altogether.

import type { BlockDevice } from './block-device.ts';
import { Refusal, Sense } from './refusal.ts';

export const FAULT_KINDS = ['read', 'write', 'metadata'] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

/** How many more commands of each kind will fail. */
export type Faults = Record<FaultKind, number> & { isLost: boolean };

export function createFaults(): Faults {
  return { read: 0, write: 0, metadata: 0, isLost: false };
}

export function tripFault(faults: Faults, kind: FaultKind): void {
  if (faults.isLost) throw new Refusal(Sense.NotReady, 'the device is gone');
  if (faults[kind] === 0) return;
  faults[kind]--;
  throw new Refusal(kind === 'read' ? Sense.UnrecoveredRead : Sense.WriteError, 'an injected fault');
}

export function withFaults(device: BlockDevice, faults: Faults): BlockDevice {
  return {
    sizeSectors: device.sizeSectors,
    peek: (sector, sectors, into) => device.peek(sector, sectors, into),
    read: (atUs, sector, sectors, into) => (
      tripFault(faults, 'read'),
      device.read(atUs, sector, sectors, into)
    ),
    write: (atUs, sector, data, fua) => (tripFault(faults, 'write'), device.write(atUs, sector, data, fua)),
    discard: (atUs, sector, sectors) => (tripFault(faults, 'write'), device.discard(atUs, sector, sectors)),
    flush: (atUs) => (faults.isLost && tripFault(faults, 'write'), device.flush(atUs)),
    serveUntil: (completion) => device.serveUntil(completion),
  };
}
