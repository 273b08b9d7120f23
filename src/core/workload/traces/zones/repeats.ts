// Two things that only the later events of a request can put right. They are looked at after a trace's files have been
// merged, because a request may be sent on one CPU and end on another.

import { isManagement } from '../../../base/zone-commands.ts';
import { SKIPPED_COMMAND, type Reading } from '../reading.ts';
import { isUnnamedCommand, type ZonedRow } from './zoned-row.ts';

/** More than any queue holds. Beyond it the events that would end them have been lost. */
const MOST_REMEMBERED = 4096;

function keyOf({ operation, offsetBytes, lengthBytes }: ZonedRow): string {
  return `${operation} ${offsetBytes} ${lengthBytes}`;
}

/** For one device. */
export class Repeats {
  /** The driver has handed these back, so each will be dispatched a second time. */
  private readonly requeued: string[] = [];
  /** blkparse prints the sector of a command without data only when it completes. */
  private readonly placeless: ZonedRow[] = [];
  /** A flush completes as an empty write at sector 0 too. */
  private wasFlushLast = false;

  constructor(private readonly reading: Reading) {}

  /** Returns the row that stands in this one's place, if any. */
  take(row: ZonedRow): ZonedRow | null {
    const { requeued, placeless } = this;
    if (row.echo === 'requeued') {
      if (requeued.push(keyOf(row)) > MOST_REMEMBERED) requeued.shift();
      return null;
    }
    const isCommand = isUnnamedCommand(row) || isManagement(row.zoneCommand);
    if (row.echo) return isCommand ? this.place(row) : row;
    const again = requeued.length > 0 ? requeued.indexOf(keyOf(row)) : -1;
    if (again >= 0) {
      requeued.splice(again, 1);
      this.reading.tally('Passed over as sent again after a requeue', row.place);
      return null;
    }
    if (row.operation === 'flush') this.wasFlushLast = true;
    if (!Number.isNaN(row.offsetBytes)) return row;
    this.wasFlushLast = false;
    if (placeless.push(row) > MOST_REMEMBERED) this.giveUp(1);
    return null;
  }

  private place({ echo, offsetBytes, timeUs }: ZonedRow): ZonedRow | null {
    if (echo !== 'completed' || Number.isNaN(offsetBytes) || (offsetBytes === 0 && this.wasFlushLast))
      return null;
    const sent = this.placeless.shift();
    return sent ? { ...sent, offsetBytes, timeUs } : null;
  }

  /** On the oldest commands whose sector is still not known. */
  giveUp(count: number = Infinity): void {
    for (const { place } of this.placeless.splice(0, count)) this.reading.tally(SKIPPED_COMMAND, place);
  }
}
