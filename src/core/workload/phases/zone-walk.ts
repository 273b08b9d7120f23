// fio's zoned mode. A wish only chooses the zone: a write goes to that zone's write pointer, after a reset if the
// zone is full, and a read goes to what has been written. Conventional zones take a wish as it is.

import { SECTOR_BYTES } from '../../base/units.ts';
import type { WorkloadCursor } from '../cursor.ts';
import { zoneRequest } from '../workload.ts';
import { amountOf } from './notation.ts';
import type { Offer, PassCursor, Wish } from './pass-cursor.ts';
import { homeOfFile, sizeMixesOf, type FullStream, type Region } from './phases.ts';
import type { Request } from './requests.ts';
import { pretendedView, viewOfDisk, type DiskZonesAt, type ZoneView } from './zone-view.ts';

/** A zone that has failed cannot be reset, and the write then meets the error. */
const MOST_RESETS = 3;

/** The zones of one file: `first` to `end`, and the one that a request lies in. */
interface Ground {
  view: ZoneView;
  start: number;
  first: number;
  end: number;
  zone: number;
}

export class ZoneWalk {
  private readonly zoneBytes: number;
  private readonly skipBytes: number;
  private readonly leastRead: number;
  private readonly leastWrite: number;

  constructor(
    private readonly settings: FullStream,
    private readonly region: Region,
    private readonly zonesAt: DiskZonesAt,
  ) {
    this.zoneBytes = settings.zone_size;
    this.skipBytes = settings.pattern === 'sequential' ? amountOf(settings.zone_skip, region.bytes) : 0;
    [this.leastRead, this.leastWrite] = sizeMixesOf(settings).map((mix) =>
      Math.min(...mix.map(({ least }) => least)),
    );
  }

  private groundOf({ file, offset }: Wish, all: WorkloadCursor): Ground {
    const { zoneBytes, region, settings } = this;
    const { volume, start } = homeOfFile(settings, region, file);
    const disk = this.zonesAt(volume);
    const view = disk
      ? viewOfDisk(disk)
      : pretendedView(
          ((all.zones ??= {})[`${volume}/${zoneBytes}`] ??= { pointers: new Map(), open: new Set() }),
          Math.min(zoneBytes, settings.zone_capacity || zoneBytes),
        );
    const [first, end, zone] = [0, region.bytes, offset].map((at) => Math.floor((start + at) / zoneBytes));
    return { view, start, first, end, zone };
  }

  /** The first zone that passes the test, from this one on. */
  private search(
    { first, end }: Ground,
    from: number,
    wraps: boolean,
    test: (zone: number) => boolean,
  ): number | null {
    for (let i = 0; i < (wraps ? end - first : end - from); i++) {
      const zone = first + ((from - first + i) % (end - first));
      if (test(zone)) return zone;
    }
    return null;
  }

  private at(
    { start }: Ground,
    wish: Wish,
    zone: number,
    within: number,
    room: number,
    least: number,
  ): Offer {
    const bytes = wish.bytes <= room ? wish.bytes : Math.floor(room / least) * least || room;
    return { ...wish, offset: zone * this.zoneBytes + within - start, bytes };
  }

  /** Null if the file has no zone for it. */
  place(state: PassCursor, wish: Wish, all: WorkloadCursor): Offer | null {
    const ground = this.groundOf(wish, all);
    const { view, zone, start } = ground;
    const within = start + wish.offset - zone * this.zoneBytes;
    const isRead = wish.operation === 'read';
    if (zone < view.conventionalZones || (isRead && this.settings.read_unwritten)) {
      const room = Math.max(1, view.conventionalZones - zone) * this.zoneBytes - within;
      return this.at(ground, wish, zone, within, room, isRead ? this.leastRead : this.leastWrite);
    }
    if (wish.operation === 'write') return this.placeWrite(state, wish, ground);
    if (isRead) return this.placeRead(state, wish, ground, within);
    if (view.setFilled) return wish;
    // On a zoned disk, fio's trim is a reset of the next zone that holds data.
    const used = this.search(
      ground,
      zone,
      this.settings.pattern !== 'sequential',
      (each) => view.filled(each) > 0,
    );
    return used === null ? null : { ...this.at(ground, wish, used, 0, Infinity, 1), isReset: true };
  }

  private placeRead(state: PassCursor, wish: Wish, ground: Ground, within: number): Offer | null {
    const { view, zone } = ground;
    const { leastRead: least, settings } = this;
    const isRandom = settings.pattern !== 'sequential';
    const hasData = (each: number): boolean => view.filled(each) >= least;
    const isInside = within + least <= view.filled(zone);
    const found = this.search(ground, isRandom || isInside ? zone : zone + 1, isRandom, hasData);
    if (found !== null) {
      const filled = view.filled(found);
      const slot = Math.floor(within / least) % Math.floor(filled / least);
      const from = isInside ? within : isRandom ? slot * least : 0;
      return this.at(ground, wish, found, from, filled - from, least);
    }
    // A job that both reads and writes has to write first.
    if (settings.read_percent === 100 || this.search(ground, zone, true, hasData) !== null) return null;
    return this.placeWrite(
      state,
      Object.assign(wish, { operation: 'write', bytes: this.leastWrite }),
      ground,
    );
  }

  /** The wished zone if it may be opened, and else one that is open already. */
  private zoneToWrite(state: PassCursor, wish: Wish, ground: Ground): number | null {
    const { view, first, end } = ground;
    const { open_zones, own_open_zones } = this.settings;
    const isOpen = (zone: number): boolean => view.filled(zone) > 0 && view.filled(zone) < view.capacity;
    // A full zone cannot be reset before its data has been read back.
    const isUsable = (zone: number): boolean =>
      zone >= view.conventionalZones &&
      (view.capacity - view.filled(zone) >= this.leastWrite || !state.uncheckedZones.has(zone));
    const zone = this.search(ground, ground.zone, true, isUsable);
    if (zone === null) return null;
    const own = (state.ownZones = state.ownZones.filter(isOpen));
    const mostOpen = view.mostOpen(open_zones);
    const isOwnFull = own_open_zones > 0 && own.length >= own_open_zones;
    const open = isOwnFull ? own : mostOpen < Infinity && !isOpen(zone) ? view.openZones() : [];
    if (isOwnFull ? own.includes(zone) : open.length < mostOpen) return zone;
    const choices = open.filter((each) => each >= first && each < end && isUsable(each));
    return choices.at((zone + Math.floor(wish.offset / this.leastWrite)) % choices.length) ?? zone;
  }

  private isResetDue(state: PassCursor, { view, first, end }: Ground): boolean {
    const { reset_threshold, reset_every } = this.settings;
    if (reset_every === 0) return false;
    let filled = 0;
    if (reset_threshold > 0) for (let zone = first; zone < end; zone++) filled += view.filled(zone);
    return 100 * filled >= reset_threshold * this.region.bytes && ++state.zoneWrites % reset_every === 0;
  }

  private placeWrite(state: PassCursor, wish: Wish, ground: Ground): Offer | null {
    const { view } = ground;
    const zone = this.zoneToWrite(state, wish, ground);
    if (zone === null) return null;
    wish.owesReset ??= this.isResetDue(state, ground);
    const filled = view.filled(zone);
    const isFull = view.capacity - filled < this.leastWrite;
    const resets = filled > 0 && (isFull || (wish.owesReset && !state.uncheckedZones.has(zone)));
    if (!resets || (wish.resets ?? 0) >= MOST_RESETS)
      return this.at(
        ground,
        wish,
        zone,
        isFull ? 0 : filled,
        isFull ? Infinity : view.capacity - filled,
        this.leastWrite,
      );
    if (!view.setFilled)
      return { ...this.at(ground, wish, zone, 0, Infinity, 1), isReset: true, isPrelude: true };
    // Where the zones are pretended, a reset sends nothing.
    view.setFilled(zone, 0);
    wish.owesReset = false;
    return this.placeWrite(state, wish, ground);
  }

  resetOf({ file, offset }: Offer): Request {
    const { volume, start } = homeOfFile(this.settings, this.region, file);
    return {
      ...zoneRequest('reset', (start + offset) / SECTOR_BYTES, this.zoneBytes / SECTOR_BYTES),
      volume,
    };
  }

  /** The offer has been sent. This gives the offset at which a sequential stream goes on. */
  settle(state: PassCursor, wish: Wish, offer: Offer, all: WorkloadCursor): number {
    const { view, start, zone } = this.groundOf(offer, all);
    const end = offer.offset + offer.bytes;
    if (offer.isPrelude && offer.isReset)
      Object.assign(wish, { owesReset: false, resets: (wish.resets ?? 0) + 1 });
    if (offer.isPrelude || zone < view.conventionalZones) return end;
    const within = start + end - zone * this.zoneBytes;
    if (offer.operation === 'write') {
      view.setFilled?.(zone, within);
      if (this.settings.verify) state.uncheckedZones.add(zone);
      if (this.settings.own_open_zones > 0 && !state.ownZones.includes(zone)) state.ownZones.push(zone);
    }
    const isRead = offer.operation === 'read';
    const readEnd = this.settings.read_unwritten
      ? this.zoneBytes
      : this.skipBytes > 0
        ? view.filled(zone)
        : view.capacity;
    if (within < (isRead ? readEnd : view.capacity)) return end;
    const next = (zone + 1) * this.zoneBytes + this.skipBytes - start;
    return this.skipBytes > 0 && next >= this.region.bytes ? 0 : next;
  }
}
