// What a trace shows of the zones of the device that it was recorded on.

export interface TraceZones {
  zoneBytes: number;
  /** The zones below this one are conventional: they take writes anywhere. */
  conventionalZones: number;
  /** How far the writes to those reach. */
  conventionalBytes: number;
  /** The lowest zone that gets a zone command, and so needs a write pointer. Null if none does. */
  firstCommandedZone: number | null;
  /** The furthest that a read or a write reaches into a sequential zone. */
  usedBytes: number;
  /** The largest power of two with a multiple that lies inside a request, or 0. */
  crossedBytes: number;
  /** The sequential zones that it uses, as runs in rising order: a first zone, how many, the next first zone, and so on. */
  usedZones: number[];
  /** By zone, the bytes that it held when the trace began. Empty zones are left out. */
  filledAtStart: Record<number, number>;
}

export function runsOf(zones: number[]): number[] {
  const runs: number[] = [];
  for (const zone of zones.toSorted((a, b) => a - b)) {
    if (runs[runs.length - 2] + runs[runs.length - 1] === zone) runs[runs.length - 1]++;
    else runs.push(zone, 1);
  }
  return runs;
}

export function* usedZonesOf({ usedZones }: TraceZones): Generator<number> {
  for (let i = 0; i < usedZones.length; i += 2)
    for (let zone = usedZones[i]; zone < usedZones[i] + usedZones[i + 1]; zone++) yield zone;
}

/** The zone after the last sequential one that is used. */
export function endZoneOf({ usedZones, conventionalZones }: TraceZones): number {
  return usedZones.length > 0
    ? usedZones[usedZones.length - 2] + usedZones[usedZones.length - 1]
    : conventionalZones;
}
