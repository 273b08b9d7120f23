// What a tracepoint of the block layer says. As the kernel prints it, that is
//   MAJOR,MINOR RWBS BYTES (SCSI COMMAND) SECTOR + SECTORS PRIORITY [PROCESS or ERROR]
// of which the bytes, the command and the priority may be missing. perf may add an address in the kernel.
// The tools can also list the raw fields by name.

import { InputError, quote } from '../../../base/errors.ts';
import { SECTOR_BYTES } from '../../../base/units.ts';
import { IoFlag } from '../../workload.ts';
import { readRwbs, type BlockEvent } from '../block-events.ts';
import { wholeNumber } from '../fields.ts';

export interface EventFields {
  device: string;
  rwbs: string;
  sector: string;
  sectors: string;
  bytes: string;
  /** The SCSI command, in hex. */
  command: string;
  /** For a completion it is the error instead. */
  processName: string;
}

const PRINTED =
  /^(\d+)\s*,\s*(\d+)\s+([a-z]+)\s+(?:(\d+)\s+)?(?:\(([^)]*)\)\s+)?(\d+)\s*\+\s*(\d+)(?:\s+[\w-]+(?:\s*,\s*\d+){0,2})??(?:\s+\[(.*?)\](?:\s+[\da-f]{8,16}\b.*)?)?$/i;
/** No sector is so large. A command that is passed through to the drive has −1, which is printed so or as 2⁶⁴ − 1. */
const NO_SECTOR = /^(-1|\d{20}|0xf{16})$/i;

function deviceOfNumber(number: number): string {
  return `${Math.floor(number / 0x100000)}:${number % 0x100000}`;
}

/** `perf trace` leaves out the fields that are 0. */
function namedFieldsOf(text: string): EventFields | null {
  const [, before = text, quoted, bare] =
    /^(.*?)\bcomm(?:: "(.*?)"(?:, cmd: .*)?|=(.*?)(?: cmd=.*)?)$/.exec(text) ?? [];
  const values = new Map(
    [...before.matchAll(/\b(\w+)(?:=|: )"?(-?\w+(?:,\d+)?)/g)].map(([, name, value]) => [name, value]),
  );
  const [dev, rwbs] = [values.get('dev'), values.get('rwbs')];
  if (!dev || !rwbs || !/^[a-z]+$/i.test(rwbs)) return null;
  return {
    device: dev.includes(',') ? dev.replace(',', ':') : deviceOfNumber(wholeNumber(dev, 'device')),
    rwbs,
    sector: values.get('sector') ?? '0',
    sectors: values.get('nr_sector') ?? '0',
    bytes: values.get('bytes') ?? '',
    command: '',
    processName: quoted ?? bare ?? '',
  };
}

export function fieldsOf(text: string): EventFields {
  const match = PRINTED.exec(text);
  if (match) {
    const [, major, minor, rwbs, bytes = '', command = '', sector, sectors, processName] = match;
    // Without its closing bracket the line may have been cut in the middle of the length.
    if (processName !== undefined || Number(bytes) === Number(sectors) * SECTOR_BYTES)
      return {
        device: `${major}:${minor}`,
        rwbs,
        sector,
        sectors,
        bytes,
        command,
        processName: processName ?? '',
      };
  }
  const named = match ? null : namedFieldsOf(text);
  if (named) return named;
  throw new InputError(
    `${quote(text)} is not a whole block event, which is DEVICE RWBS SECTOR + SECTORS [PROCESS]`,
  );
}

/** Such a command, as for SMART or a report of zones, has no place on the disk. Zone commands are sent as synchronous. */
export function isPassedThrough(
  { rwbs, sector, sectors, bytes, command }: EventFields,
  letter: string,
): boolean {
  const { operation, flushesFirst, zoneCommand, flags } = readRwbs(rwbs);
  if (flushesFirst || zoneCommand) return false;
  if (NO_SECTOR.test(sector)) return true;
  const isNowhere = !operation && letter !== 'Q' && Number(sector) === 0 && !(flags & IoFlag.Sync);
  if (Number(sectors) > 0) return isNowhere && letter === 'C';
  return isNowhere || Number(bytes) > 0 || command !== '';
}

/** All that the fields say of their request. */
export function detailsOfFields(
  fields: EventFields,
): Omit<BlockEvent, 'timeUs' | 'process' | 'processName' | 'place'> {
  const { operation, zoneCommand, flushesFirst, flags } = readRwbs(fields.rwbs);
  const sectors = wholeNumber(fields.sectors, 'length');
  const isUnnamed = /^F?N/i.test(fields.rwbs) && !(flushesFirst && sectors === 0);
  return {
    operation,
    zoneCommand,
    flushesFirst,
    flags,
    unnamed: isUnnamed ? (sectors > 0 ? 'data' : 'command') : undefined,
    offsetBytes: NO_SECTOR.test(fields.sector) ? 0 : wholeNumber(fields.sector, 'sector') * SECTOR_BYTES,
    lengthBytes: sectors * SECTOR_BYTES,
    device: fields.device,
  };
}
