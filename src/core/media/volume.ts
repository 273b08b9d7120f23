// What a workload talks to: the top of the stack. Unlike a device, a volume may be unable to finish a
// request yet, for example while bcache waits for a free bucket. The request then records how far it
// got, and is offered again after each step of background work.

import type { Operation, Route } from '../base/events.ts';
import type { ZoneCommand } from '../base/zone-commands.ts';
import type { BlockDevice, Image } from './block-device.ts';
import type { Completion } from './completion.ts';
import type { Payload } from './payload.ts';

export interface Request {
  readonly operation: Operation;
  readonly sector: number;
  readonly sectors: number;
  /** Which of the host's tasks sent it. */
  readonly task: number;
  /** As with direct I/O, the caller waits for this write. */
  readonly sync: boolean;
  /** Force unit access: once this write has completed, a power cut cannot lose it. It is synchronous too. */
  readonly fua?: boolean;
  /** It holds a file system's own structures, and no file's data. */
  readonly metadata?: boolean;
  /** No one has asked for this data yet. */
  readonly readAhead?: boolean;
  /** What it is to a zoned disk. A volume need not look at this. */
  zoneCommand?: ZoneCommand;
  /** What a write carries, or what a read has returned. */
  readonly data: Payload;
  /** Null until the volume has seen the request. */
  route: Route | null;
  doneSectors: number;
  /** If it now fails, a part of it may have been done. */
  mayHaveChanged: boolean;
  /** When the last of the work started for it completes. */
  endUs: Completion;
}

export interface Volume extends Image {
  /** Works on the request, and says whether it is finished. A request that fails throws a Refusal. */
  serve(request: Request, nowUs: number): boolean;
}

export function createRequest(
  fields: Pick<Request, 'operation' | 'sector' | 'sectors'> &
    Partial<Pick<Request, 'task' | 'sync' | 'fua' | 'metadata' | 'readAhead' | 'data'>>,
): Request {
  const { operation, sector, sectors, task = 0, sync = true, data = [] } = fields;
  const { fua = false, metadata = false, readAhead = false } = fields;
  return {
    operation,
    sector,
    sectors,
    task,
    sync,
    fua,
    metadata,
    readAhead,
    data,
    route: null,
    doneSectors: 0,
    mayHaveChanged: false,
    endUs: 0,
  };
}

/** Sends a request to a device, `offset` sectors further on, and returns when it completes. */
export function forward(request: Request, device: BlockDevice, atUs: number, offset: number): Completion {
  const sector = request.sector + offset;
  switch (request.operation) {
    case 'read':
      return device.read(atUs, sector, request.sectors, request.data);
    case 'write':
      return device.write(atUs, sector, request.data, request.fua);
    case 'discard':
      return device.discard(atUs, sector, request.sectors);
    case 'flush':
      return device.flush(atUs);
  }
}

/** A disk with nothing in front of it. */
export function directVolume(device: BlockDevice): Volume {
  return {
    sizeSectors: device.sizeSectors,
    peek: (sector, sectors, into) => device.peek(sector, sectors, into),
    serve(request: Request, nowUs: number): boolean {
      request.route = 'direct';
      request.endUs = forward(request, device, nowUs, 0);
      return true;
    },
  };
}
