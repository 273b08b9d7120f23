// A zoned disk's settings, from a list of its zones. People often paste only a part of a long list.

import { InputError } from '../base/errors.ts';
import { clamp, formatBytes, formatCount, GIB, MIB, plural } from '../base/units.ts';
import { MAX_BANDS } from '../disk/emulator/edi-contents.ts';
import { MAX_VOLUME_BYTES } from '../workload/limits.ts';
import type { Draft } from './draft.ts';
import { CONDITIONS, ZoneType } from './reports/zone-rows.ts';
import type { Zone, ZonedDisk } from './reports/zoned-disks.ts';

/** On real drives about one zone in a hundred is conventional. */
const ZONES_PER_CONVENTIONAL = 100;
const USUAL_ZONE_BYTES = 256 * MIB;
const USUAL_OPEN_LIMIT = 128;

const isConventional = ({ type }: Zone): boolean => type === ZoneType.Conventional;

/** How many zones the disk has, as well as can be told. */
export function zoneCountOf({ zones, facts }: ZonedDisk): number {
  const listed = (zones.at(-1)?.index ?? -1) + 1;
  if (facts.zones) return Math.max(listed, Number(facts.zones.value));
  return zones.every(isConventional) ? Math.max(1, listed) * ZONES_PER_CONVENTIONAL : listed;
}

export function zoneBytesOf({ zoneBytes }: ZonedDisk): number {
  return zoneBytes || USUAL_ZONE_BYTES;
}

function takeKind(draft: Draft, { zones, facts }: ZonedDisk): void {
  const sequential = zones.find((zone) => !isConventional(zone));
  if (facts.model) draft.take('disk.kind', facts.model.value, facts.model.line);
  else if (!sequential)
    draft.assume(
      'disk.kind',
      'host-managed',
      'No sequential zone is listed, and most zoned disks are of this kind.',
    );
  else if (sequential.type === ZoneType.Required)
    draft.take('disk.kind', 'host-managed', sequential.line, 'its zones must be written in order');
  else draft.take('disk.kind', 'host-aware', sequential.line, 'its zones should be written in order');
}

/** Gives the number of zones of the run, and into how many of those each real zone is split. */
function takeZones(draft: Draft, disk: ZonedDisk): { count: number; parts: number } {
  const { zones, facts, isCut } = disk;
  const [realBytes, realCount, last] = [zoneBytesOf(disk), zoneCountOf(disk), zones.at(-1)];
  const parts = Math.ceil(realBytes / GIB);
  const bytes = parts === 1 ? realBytes : Math.floor(realBytes / parts / MIB) * MIB;
  const count = Math.min(realCount * parts, MAX_BANDS, Math.floor(MAX_VOLUME_BYTES / bytes));
  const [sizeLine, countLine] = [zones.at(0)?.line ?? facts.zone_size?.line, facts.zones?.line ?? last?.line];
  if (count === 0) throw new InputError(`line ${countLine?.number}: a zoned disk must have some zones`);
  if (parts > 1) {
    draft.leaveOut(`A zone has ${formatBytes(realBytes)}, and the simulator’s have at most 1 GiB.`, sizeLine);
    draft.assume('disk.band_size', bytes, `Each zone is split into ${parts}.`);
  } else if (!sizeLine)
    draft.assume('disk.band_size', bytes, 'No line gives it, and most zoned disks have this.');
  else if (disk.isUnitInDoubt)
    draft.assume(
      'disk.band_size',
      bytes,
      `That is small for a zone. If zbd was given -u, line ${sizeLine.number} is not in bytes: paste the command too.`,
    );
  else draft.take('disk.band_size', bytes, sizeLine);

  if (count < realCount * parts) {
    draft.leaveOut(
      `The disk has ${plural(realCount, 'zone')}, which is more than a run can have.`,
      countLine,
    );
    draft.assume('disk.bands', count, 'It is the most that the simulator can have.');
  } else if (!facts.zones && (!countLine || zones.every(isConventional)))
    draft.assume(
      'disk.bands',
      count,
      'The list ends before the first sequential zone. On real drives about one zone in a hundred is conventional. “zbd report -i -n” gives the true number.',
    );
  else if (!facts.zones && isCut)
    draft.assume(
      'disk.bands',
      count,
      'The list is only a part, so the disk may have more zones. “zbd report -i -n” gives their number.',
    );
  else if (countLine)
    draft.take('disk.bands', count, countLine, facts.zones ? undefined : 'the last zone that is listed');
  return { count, parts };
}

function takeConventional(draft: Draft, { zones }: ZonedDisk, count: number, parts: number): void {
  const firstSequential = zones.find((zone) => !isConventional(zone));
  const leading = zones.filter(({ index }) => index < (firstSequential?.index ?? Infinity));
  const later = zones.slice(leading.length).filter(isConventional);
  const [least, most] = [(leading.at(-1)?.index ?? -1) + 1, firstSequential?.index ?? count / parts - 1];
  const total = (first: number): number => Math.min((first + later.length) * parts, count - 1);
  if (later.length > 0)
    draft.leaveOut(
      `Not all conventional zones lie at the start of the disk. In the run they do.`,
      later[0].line,
    );
  if (firstSequential && least === most)
    draft.take('disk.conventional_bands', total(least), firstSequential.line, 'the first sequential zone');
  else {
    const usual = clamp(Math.round(count / parts / ZONES_PER_CONVENTIONAL), least, Math.max(least, most));
    const why = `The list does not show where they end: there are from ${formatCount(least)} to ${formatCount(Math.max(least, Math.floor(most)))}. Real drives have about one in a hundred.`;
    draft.assume('disk.conventional_bands', total(usual), why);
  }
}

function takeLimits(
  draft: Draft,
  { zones, facts, zoneBytes }: ZonedDisk,
  parts: number,
  isBare: boolean,
): void {
  const open = zones.filter(({ condition }) => condition === CONDITIONS.oi || condition === CONDITIONS.oe);
  const isTaken = facts.max_open && draft.take('disk.max_open', facts.max_open.value, facts.max_open.line);
  if (!isTaken && (facts.max_open || open.length > USUAL_OPEN_LIMIT))
    draft.assume('disk.max_open', 0, 'That means no limit. The disk’s own is high.');
  else if (!isTaken)
    draft.assume(
      'disk.max_open',
      USUAL_OPEN_LIMIT,
      'Most zoned disks can have this many zones open. “zbd report -i” gives the true limit.',
    );
  if (facts.block_size && isBare)
    draft.take('disk.block_size', facts.block_size.value, facts.block_size.line);
  const short = zones.find(
    (zone) => !isConventional(zone) && zone.bytes === zoneBytes && zone.capacityBytes < zone.bytes,
  );
  const canKeep = isBare && draft.changes['disk.kind'] === 'host-managed';
  const refuse = (what: string): string =>
    `${what}, which only a host-managed disk with no cache before it can have here.`;
  if (short && canKeep)
    draft.take(
      'disk.zone_capacity',
      parts === 1 ? short.capacityBytes : Math.floor(short.capacityBytes / parts / MIB) * MIB,
      short.line,
      parts === 1 ? undefined : `split into ${parts}`,
    );
  else if (short) draft.leaveOut(refuse('Only a part of each zone can be written'), short.line);
  const other =
    short &&
    zones.find(
      (zone) =>
        !isConventional(zone) && zone.bytes === zoneBytes && zone.capacityBytes !== short.capacityBytes,
    );
  if (other) draft.leaveOut('The zones differ in their capacity. In the run they are all alike.', other.line);
  if (facts.max_active && canKeep)
    draft.take('disk.max_active', facts.max_active.value, facts.max_active.line);
  else if (facts.max_active?.value)
    draft.leaveOut(refuse('The disk limits its active zones'), facts.max_active.line);
}

function sayWhatIsLeftOut(draft: Draft, { zones, zoneBytes }: ZonedDisk): void {
  const written = zones.filter(({ writtenBytes }) => writtenBytes > 0);
  const bytes = written.reduce((sum, { writtenBytes }) => sum + writtenBytes, 0);
  if (written.length > 0)
    draft.leaveOut(
      `The run starts with empty zones, without the ${formatBytes(bytes)} that the list shows in ${plural(written.length, 'zone')}.`,
      written[0].line,
    );
  const broken = zones.filter(({ condition }) => condition === CONDITIONS.ro || condition === CONDITIONS.of);
  if (broken.length > 0)
    draft.leaveOut(
      `The list shows ${plural(broken.length, 'read-only or offline zone')}. In the run all zones work.`,
      broken[0].line,
    );
  const last = zones.at(-1);
  if (last && last.bytes < zoneBytes)
    draft.leaveOut(
      `The last zone has only ${formatBytes(last.bytes)}. In the run it is as large as the others.`,
      last.line,
    );
}

/** A disk that `isBare` has no cache before it. Gives the disk's size. */
export function takeZonedDisk(draft: Draft, disk: ZonedDisk, isBare: boolean): number {
  takeKind(draft, disk);
  const { count, parts } = takeZones(draft, disk);
  takeConventional(draft, disk, count, parts);
  takeLimits(draft, disk, parts, isBare);
  sayWhatIsLeftOut(draft, disk);
  return count * Number(draft.changes['disk.band_size']);
}
