// Admission: whether data enters bcache's cache, and which open bucket then takes it.

import type { Admission } from '../base/policy-api.d.ts';
import type { IncomingData } from '../base/policy-interface.ts';

/** Linux caches whatever none of its rules keeps out. */
export function admitAsLinux(request: { bypassReason: string | null }): Admission {
  return request.bypassReason ? 'bypass' : 'cache';
}

/** Data that continues a bucket's last write, or comes from the same writer, is likely to die at the same time. */
export function steerAsLinux(data: Pick<IncomingData, 'isContinuation' | 'task'>): number | 'continue' {
  return data.isContinuation ? 'continue' : data.task;
}
