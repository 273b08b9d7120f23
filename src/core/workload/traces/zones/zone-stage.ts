// Stands between the merged rows and the survey. An ordinary trace goes through it once. That of a zoned disk is read three
// times, so that no row need be kept: for clues, for the history of its zones, and to be packed.

import { InputError } from '../../../base/errors.ts';
import { formatBytes, formatCount } from '../../../base/units.ts';
import { isManagement } from '../../../base/zone-commands.ts';
import { MAX_REQUEST_BYTES, MAX_VOLUME_BYTES } from '../../limits.ts';
import { SKIPPED_COMMAND, type Reading } from '../reading.ts';
import type { Survey } from '../survey.ts';
import { Repeats } from './repeats.ts';
import { ZoneClues } from './zone-clues.ts';
import { ZoneHistory } from './zone-history.ts';
import { ZonePointers } from './zone-pointers.ts';
import { chooseSize, describeZones, type ZoneChoice } from './zone-size.ts';
import { isUnnamedCommand, type ZonedRow } from './zoned-row.ts';

/** What earlier readings have learnt of each zoned device. */
export type ZonedDevices = Map<string, { clues: ZoneClues; choice?: ZoneChoice }>;

interface Device {
  repeats: Repeats;
  clues: ZoneClues;
  isZoned: boolean;
  /** The size of its zones, if the user or its resets have given it. */
  knownBytes?: number;
  histories: ZoneHistory[];
  pointers?: ZonePointers;
}

/** Further devices are taken to have no zones. */
const MOST_DEVICES = 256;
/** A reset of more zones than this is a discard. */
const MOST_ZONES_RESET = 1 << 17;

const UNNAMED_DATA =
  'Skipped as commands that write zeros, or append to a zone if the disk has zones (--zone-size)';

function isWithinLimits({ operation, offsetBytes, lengthBytes }: ZonedRow): boolean {
  return (
    offsetBytes + lengthBytes <= MAX_VOLUME_BYTES &&
    (operation === 'discard' || lengthBytes <= MAX_REQUEST_BYTES)
  );
}

export class ZoneStage {
  private readonly devices = new Map<string, Device>();
  private fileName = '';

  /** `known` is null in the first reading. */
  constructor(
    private readonly known: ZonedDevices | null,
    private readonly reading: Reading,
    private readonly survey: Survey,
  ) {}

  private deviceOf(name: string): Device | undefined {
    const existing = this.devices.get(name);
    if (existing || this.devices.size === MOST_DEVICES) return existing;
    const { reading, survey } = this;
    const zoned = this.known?.get(name);
    const { clues = new ZoneClues(), choice } = zoned ?? {};
    const knownBytes = reading.options.zoneSize ?? clues.statedSize;
    const sizes = !zoned || choice ? [] : knownBytes ? [knownBytes] : clues.possibleSizes();
    const histories = sizes.map((size) => new ZoneHistory(size, (start) => clues.firstLanding(start)));
    const pointers = choice && new ZonePointers(choice, reading, (row) => survey.add(row, this.fileName));
    const device = {
      repeats: new Repeats(reading),
      clues,
      isZoned: Boolean(zoned),
      knownBytes,
      histories,
      pointers,
    };
    this.devices.set(name, device);
    return device;
  }

  add(given: ZonedRow, fileName: string): void {
    this.fileName = fileName;
    const device = this.deviceOf(given.device || fileName);
    const row = device ? device.repeats.take(given) : given;
    if (!row) return;
    const isSound = device !== undefined && isWithinLimits(row);
    if (isSound && !this.known) device.clues.add(row, this.reading.hasActions);
    if (row.echo) return;
    if (isSound && device.isZoned) this.addZoned(device.clues.settle(row), device);
    else if (row.unnamed === 'data') this.reading.tally(UNNAMED_DATA, row.place);
    else if (row.unnamed || Number.isNaN(row.offsetBytes)) this.reading.tally(SKIPPED_COMMAND, row.place);
    else this.survey.add(row, fileName);
  }

  private addZoned(row: ZonedRow, device: Device): void {
    const { zoneCommand, offsetBytes, lengthBytes } = row;
    const size = device.knownBytes;
    const pass = (each: ZonedRow): void => {
      for (const history of device.histories) history.add(each);
      device.pointers?.add(each);
    };
    if (!size) return pass(row);
    if (offsetBytes % size !== 0) {
      if (!isUnnamedCommand(row) && (!isManagement(zoneCommand) || zoneCommand === 'reset-all'))
        return pass(row);
      const fault = `a zone command names byte ${formatCount(offsetBytes)}, where no zone of ${formatBytes(size)} starts; check the size of the zones (--zone-size)`;
      return this.reading.reject(new InputError(fault), row.place);
    }
    // A discard of whole zones is how fio's logs, and those of `smrlab iolog`, show a reset.
    const zones =
      row.operation === 'discard' && (zoneCommand ?? 'reset') === 'reset' ? lengthBytes / size : 0;
    if (zones === 0 || zones > MOST_ZONES_RESET || !Number.isInteger(zones)) return pass(row);
    for (let i = 0; i < zones; i++)
      pass({ ...row, zoneCommand: 'reset', offsetBytes: offsetBytes + i * size });
  }

  /** Returns what the next reading must know, or null if this one is the last. */
  finish(): ZonedDevices | null {
    const { known, reading } = this;
    const devices = [...this.devices];
    for (const [, { repeats }] of devices) repeats.giveUp();
    if (!known) {
      const shown = devices.filter(([, { clues }]) => clues.isZoned());
      const zoned = shown.length === 0 && reading.options.zoneSize ? devices : shown;
      return zoned.length > 0 ? new Map(zoned.map(([name, { clues }]) => [name, { clues }])) : null;
    }
    let isLast = true;
    for (const [name, each] of known) {
      if (each.choice) {
        describeZones(name, each.choice, reading);
        this.survey.setZones(name, each.choice.zones);
        continue;
      }
      const findings = (this.devices.get(name)?.histories ?? []).map((history) => history.finish());
      if (findings.length === 0) throw new InputError('the file has changed while it was read');
      [each.choice, isLast] = [chooseSize(findings, each.clues.highestEnd), false];
    }
    return isLast ? null : known;
  }
}
