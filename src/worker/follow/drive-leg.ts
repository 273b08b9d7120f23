// The part of a trip that is inside a drive: its queue, its memory, its persistent cache and a band.

import { formatCount, formatDuration, formatSectors, plural } from '../../core/base/units.ts';
import type { Disk } from '../../core/disk/disk.ts';
import { frontOf } from '../../core/disk/settings.ts';
import type { EventOf } from '../../core/run/events.ts';
import type { SimEvent } from '../../core/systems.ts';
import type { Selection } from '../inspect/selection.ts';
import type { DiskPlace } from '../questions/disk-locator.ts';
import { DESTAGING, landingOf, SOURCES } from './drive-words.ts';
import type { Tale } from './guide.ts';
import type { Link, StationId, Stop, TripMap } from './trip.ts';

/** So many of the drive's latest events are kept, to explain a change when it is seen. */
const REMEMBERED = 256;

const ABSENT = { note: 'not here' };

export interface DriveAddress {
  disk: number;
  /** The disk's own. */
  sector: number;
  /** In a pool, the bucket that is named in place of the band. */
  bucket?: number;
}

export class DriveLeg {
  /** The drive's stations that it has passed. */
  readonly way: StationId[] = [];
  private heard: SimEvent[] = [];

  constructor(
    private readonly tale: Tale,
    private readonly map: TripMap,
    private readonly disks: (Disk | undefined)[],
  ) {}

  get isHome(): boolean {
    return this.way.includes('band');
  }

  private has(station: StationId): boolean {
    return this.map.stations.some(({ id }) => id === station);
  }

  hear(events: SimEvent[]): void {
    for (const event of events) if ('disk' in event) this.heard.push(event);
    if (this.heard.length > 2 * REMEMBERED) this.heard = this.heard.slice(-REMEMBERED);
  }

  private latest<Type extends SimEvent['type']>(
    type: Type,
    { disk, sector }: DriveAddress,
    band: number = -1,
  ): EventOf<Type> | undefined {
    return this.heard.findLast(
      (event): event is EventOf<Type> =>
        event.type === type &&
        'disk' in event &&
        event.disk === disk &&
        (!('band' in event) || event.band === band) &&
        (!('sector' in event) || (event.sector <= sector && sector < event.sector + event.sectors)),
    );
  }

  /** The marker goes on to a station. If it leaves out the next one in the line, that way is marked as not taken. */
  private go(to: StationId, stop: Omit<Parameters<Tale['add']>[0], 'way'>): void {
    const from = this.way[this.way.length - 1];
    const next = this.map.links.find(([start]) => start === from);
    const shuns: Link | undefined = next && next[1] !== to ? next : undefined;
    this.way.push(to);
    this.tale.add({ way: [from, to], shuns, ...stop }, true);
  }

  private enter(from: StationId[], address: DriveAddress, cargo: Stop['cargo'], isWaiting: boolean): void {
    const started = this.latest('command-started', address);
    const roomUs = cargo === 'question' ? 0 : (this.latest('write-cached', address)?.waitedUs ?? 0);
    const waitedUs = roomUs || (started?.waitedUs ?? 0);
    const passing = started?.passed
      ? `, and then goes before ${plural(started.passed, 'older command')}`
      : '';
    const why = roomUs > 0 ? 'for room in the write cache' : `while the head is busy${passing}`;
    const length = this.disks[address.disk]?.controller.state.queue.length ?? 0;
    const subject = cargo === 'question' ? 'The read' : 'The data';
    const [note, text] = isWaiting
      ? [
          `${formatCount(length)} waiting`,
          `${subject} joins the drive’s queue, which now holds ${plural(length, 'command')}.`,
        ]
      : waitedUs > 0
        ? [
            `waits ${formatDuration(waitedUs)}`,
            `${subject} waits ${formatDuration(waitedUs)} in the drive’s queue ${why}.`,
          ]
        : ['no wait', `${subject} reaches the drive, which takes it up without keeping it in the queue.`];
    this.way.push('queue');
    this.tale.add({ way: [...from, 'queue'], cargo, text, marks: { queue: { note } } });
  }

  private nameOf({ disk, sector, bucket }: DriveAddress, band: number): { name: string; about: Selection } {
    const drive = this.tale.scenario.disk.kind === 'conventional' ? this.disks[disk] : undefined;
    const name =
      bucket !== undefined
        ? `bucket ${formatCount(bucket)}`
        : drive
          ? `track ${formatCount(Math.floor(drive.platter.geometry.trackOf(drive.homeOf(sector))))}`
          : `band ${formatCount(band)}`;
    return { name, about: { kind: 'band', disk, band: bucket ?? band } };
  }

  /** Tells a read, which comes by way of `from`. */
  read(from: StationId[], address: DriveAddress, { stagedIn, band }: DiskPlace): void {
    const cargo = 'question';
    this.enter(from, address, cargo, false);
    const source = this.latest('drive-cache-hit', address)?.source;
    if (source || Math.max(stagedIn, band) < 0) {
      if (!source || !this.has('memory')) return;
      return this.go('memory', {
        cargo,
        text: `${SOURCES[source]}, so the arm need not move.`,
        shuns: this.map.links.find(([start]) => start === 'memory'),
        marks: {
          memory: { note: source.replace('-', ' '), copy: source === 'write-cache' ? 'dirty' : 'clean' },
        },
      });
    }
    const { name, about } = this.nameOf(address, Math.max(stagedIn, band));
    if (stagedIn >= 0)
      return this.go('staging', {
        cargo,
        about,
        text: `The newest data still waits in the persistent cache, so the head reads it there, in ${name}, and not at its home.`,
        marks: { memory: ABSENT, staging: { note: name, copy: 'dirty' } },
      });
    this.go('band', {
      cargo,
      about,
      text: `The arm moves to ${name}, and the head reads the data when the platter has turned it into place.`,
      marks: { memory: ABSENT, staging: ABSENT, band: { note: name, copy: 'clean' } },
    });
  }

  /** Tells how a write has moved since the last look. `from` is its way to the drive. */
  write(from: StationId[], address: DriveAddress, { waitsIn, stagedIn, band }: DiskPlace): void {
    const { way } = this;
    if (this.isHome || (!waitsIn && Math.max(stagedIn, band) < 0)) return;
    if (way.length === 0) this.enter(from, address, 'dirty', waitsIn === 'queue');
    if (waitsIn === 'queue') return;
    if (way.length === 1 && (waitsIn || this.latest('write-cached', address)))
      this.go('memory', {
        cargo: 'dirty',
        text: 'The drive keeps the data in its write cache, which is quick, but is only memory: a power cut would lose it.',
        marks: { memory: { note: 'only in memory', copy: 'dirty' } },
      });
    if (waitsIn || (stagedIn >= 0 && way.includes('staging'))) return;
    const { name, about } = this.nameOf(address, Math.max(stagedIn, band));
    if (way.includes('staging')) return this.merge(address, band);
    const reason = way.includes('memory') ? this.latest('destaged', address)?.reason : undefined;
    const skips = this.has('memory') && !way.includes('memory');
    const clause = reason
      ? DESTAGING[reason][1]
      : skips && 'This write is not allowed to wait in the write cache';
    const opening = clause ? `${clause}, so the head` : 'The head';
    const left = { memory: { note: skips ? 'may not wait' : 'passed on', copy: null } };
    const common = { about, cause: reason && DESTAGING[reason][0] };
    if (stagedIn >= 0)
      return this.go('staging', {
        ...common,
        cargo: 'dirty',
        text: `${opening} appends it to the persistent cache, in ${name}, where it cannot damage the overlapping tracks of its own band.`,
        marks: { ...left, staging: { note: name, copy: 'dirty' } },
      });
    const front = address.bucket === undefined ? frontOf(this.tale.scenario.disk) : null;
    this.go('band', {
      ...common,
      cargo: 'clean',
      text: `${opening} ${landingOf(front, name)}.`,
      marks: { ...left, band: { note: name, copy: 'clean' } },
    });
  }

  private merge(address: DriveAddress, band: number): void {
    const cleaned = this.latest('band-cleaned', address, band);
    const isIdle = (cleaned ?? this.latest('cleaning', address, band))?.reason === 'idle';
    const { name, about } = this.nameOf(address, band);
    const cost = cleaned ? `, and rewrites ${formatSectors(cleaned.rewrittenSectors)} to do so` : '';
    this.go('band', {
      cargo: 'clean',
      about,
      cause: isIdle ? 'cleaning while idle' : 'forced cleaning',
      text: `The drive ${isIdle ? 'has time to spare' : 'needs room in its persistent cache'}, so it merges the data into its home, ${name}${cost}.`,
      marks: { staging: { copy: 'dead' }, band: { note: name, copy: 'clean' } },
    });
  }
}
