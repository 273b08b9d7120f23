// Plays a stream's list of requests, once for each pass. Its offsets count from the stream's own.

import type { StreamCursor } from '../cursor.ts';
import { amountOf } from './notation.ts';
import type { FullStream, Region } from './phases.ts';
import { dueUsOf, noteRated } from './rates.ts';
import { parseList, type ListedRequest } from './request-list.ts';
import { countRequest, requestOf, type Request, type Requests } from './requests.ts';

export class ListedRequests implements Requests {
  readonly count: number | null;
  private readonly list: ListedRequest[];
  private readonly mostBytes: number;

  constructor(
    private readonly settings: FullStream,
    private readonly region: Region,
  ) {
    const { passes, requests, runtime } = settings;
    this.list = parseList(settings.list);
    this.mostBytes = amountOf(settings.bytes, region.bytes) || Infinity;
    const own = this.list.filter(({ operation }) => operation === 'read' || operation === 'write').length;
    this.count = passes > 0 && requests + runtime === 0 && this.mostBytes === Infinity ? passes * own : null;
  }

  private entryOf({ listed = 0 }: StreamCursor): ListedRequest {
    return this.list[listed % this.list.length];
  }

  isSpent({ listed = 0, sent, bytes }: StreamCursor): boolean {
    const { passes, requests } = this.settings;
    return (
      listed >= (passes || Infinity) * this.list.length ||
      sent >= (requests || Infinity) ||
      bytes >= this.mostBytes
    );
  }

  dueUs(cursor: StreamCursor): number {
    const { operation, timeUs } = this.entryOf(cursor);
    return Math.max((cursor.passStartUs ?? cursor.startUs) + timeUs, dueUsOf(cursor, operation));
  }

  next(cursor: StreamCursor): Request {
    const { operation, volume, offset, bytes } = this.entryOf(cursor);
    const start = operation === 'flush' ? 0 : this.region.start + offset;
    return requestOf(operation, this.settings.volume + volume, start, bytes);
  }

  settle(cursor: StreamCursor): void {
    const { operation, bytes } = this.entryOf(cursor);
    cursor.listed = (cursor.listed ?? 0) + 1;
    if (cursor.listed % this.list.length === 0) cursor.passStartUs = cursor.offeredUs;
    if (operation !== 'flush') countRequest(cursor, operation, bytes);
    noteRated(this.settings, cursor, operation, bytes);
  }
}
