// The waiting that a request's latency does not show.
//
// Latency runs from the moment when the host issues a read or a write. A flush is neither, so it is timed apart.
// And a trace says when each request arrived. If the devices are too slow, the host issues it later than that.
// This delay is the lag, and the response time is the lag and the latency together.

import { addLatency, createLatencies, type Latencies } from './latency.ts';

export interface Delays {
  /** These three begin again when the warm-up ends. */
  flushes: Latencies;
  responses: Latencies;
  longestLagUs: number;
  /** They lack the requests up to this one, which a project of the first release played without timing them. */
  untimedRequests: number;
  /** Of the latest command that was issued. */
  lagUs: number;
  /** Since the start, for the charts. */
  flushCount: number;
  flushSumUs: number;
  responseSumUs: number;
}

export function createDelays(): Delays {
  return {
    flushes: createLatencies(),
    responses: createLatencies(),
    longestLagUs: 0,
    untimedRequests: 0,
    lagUs: 0,
    flushCount: 0,
    flushSumUs: 0,
    responseSumUs: 0,
  };
}

export function noteFlush(delays: Delays, latencyUs: number): void {
  addLatency(delays.flushes, latencyUs);
  delays.flushCount++;
  delays.flushSumUs += latencyUs;
}

export function noteLag(delays: Delays, lagUs: number): void {
  delays.lagUs = lagUs;
  if (lagUs > delays.longestLagUs) delays.longestLagUs = lagUs;
}

export function noteResponse(delays: Delays, responseUs: number, isOfWarmup: boolean = false): void {
  if (!isOfWarmup) addLatency(delays.responses, responseUs);
  delays.responseSumUs += responseUs;
}

export function endWarmup(delays: Delays): void {
  delays.flushes = createLatencies();
  delays.responses = createLatencies();
  delays.longestLagUs = 0;
  delays.untimedRequests = 0;
}
