import { InputError } from '../base/errors.ts';

/** SCSI additional sense codes (ASC/ASCQ), with their names. */
export const Sense = {
  NotReady: '04/00 not ready',
  WriteError: '0C/00 write error',
  UnrecoveredRead: '11/00 unrecovered read error',
  OutOfRange: '21/00 address out of range',
  UnalignedWrite: '21/04 unaligned write',
  WriteBoundary: '21/05 write boundary violation',
  InvalidData: '21/06 attempt to read invalid data',
  ReadBoundary: '21/07 read boundary violation',
  InvalidField: '24/00 invalid field',
  NoSpace: '27/07 space allocation failed',
  WriteProtected: '27/08 zone is read only',
  Offline: '2C/0E zone is offline',
  NoZoneResources: '55/0E insufficient zone resources',
} as const;
export type Sense = (typeof Sense)[keyof typeof Sense];

/** A device has refused a command, and has changed nothing. */
export class Refusal extends InputError {
  override name = 'Refusal';

  constructor(
    readonly sense: Sense,
    explanation: string,
  ) {
    super(`${sense}: ${explanation}`);
  }
}

export function checkRange(sizeSectors: number, sector: number, sectors: number): void {
  if (sector + sectors <= sizeSectors) return;
  throw new Refusal(
    Sense.OutOfRange,
    `sectors ${sector} to ${sector + sectors - 1} reach past the last one, ${sizeSectors - 1}`,
  );
}
