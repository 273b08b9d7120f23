// Whether phases can be played, and fit the volumes.

import { quote } from '../base/errors.ts';
import { formatBytes, SECTOR_BYTES } from '../base/units.ts';
import type { Rule } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import { parseStreamNumbers } from '../workload/phases/notation.ts';
import {
  hasLimit,
  MAX_STREAMS,
  reachOf,
  sizeMixesOf,
  sizeRangeOf,
  withDefaults,
  type FullStream,
} from '../workload/phases/phases.ts';
import { parseList } from '../workload/phases/request-list.ts';
import { phasePath } from './phase-fields.ts';
import { phasesOnDisk } from './phase-zones.ts';

function sectorRules(stream: FullStream): Rule[] {
  if (stream.unaligned) return [];
  const [reads, writes] = sizeMixesOf(stream).map((mix) => mix.flatMap(({ least, most }) => [least, most]));
  const sizes = { sizes: reads, write_sizes: stream.write_sizes === 'same' ? [] : writes, gap: [stream.gap] };
  return Object.entries(sizes).map(([name, all]) => {
    const odd = all.find((bytes) => bytes % SECTOR_BYTES !== 0);
    return [
      odd !== undefined,
      name,
      `${quote(String(odd))} is not whole sectors of 512 bytes; switch unaligned on to allow that`,
    ];
  });
}

function zoneRules(
  { zone_mode, zone_size, zone_capacity, file_spacing }: FullStream,
  bytes: number,
  most: number,
): Rule[] {
  if (zone_mode !== 'zbd') return [];
  const capacity = Math.min(zone_size, zone_capacity || zone_size);
  return [
    [bytes === 0, 'span', `it holds no whole zone of ${formatBytes(zone_size)}`],
    [
      most > capacity,
      'sizes',
      `a request of ${formatBytes(most)} is more than the ${formatBytes(capacity)} that a zone holds`,
    ],
    [file_spacing % zone_size !== 0, 'file_spacing', `it must be whole zones of ${formatBytes(zone_size)}`],
  ];
}

/** The paths are the stream's own names. */
function streamRules(stream: FullStream, earlier: FullStream[], volumes: number[]): Rule[] {
  if (Math.max(stream.volume, reachOf(stream, 0).volume) >= volumes.length)
    return [[true, 'volume', `the last volume is ${volumes.length - 1}`]];
  const { start, bytes, volume } = reachOf(stream, volumes[stream.volume]);
  const volumeBytes = Math.min(...volumes.slice(stream.volume, volume + 1));
  const { most } = sizeRangeOf(stream);
  const awaited = parseStreamNumbers(stream.after).map(
    (number) => earlier[number - 1] as FullStream | undefined,
  );
  const isList = stream.list !== '';
  return [
    [
      start + bytes > volumeBytes,
      'span',
      `it ends at ${formatBytes(start + bytes)}, beyond the volume’s ${formatBytes(volumeBytes)}; let the volume grow`,
    ],
    ...sectorRules(stream),
    ...zoneRules(stream, bytes, most),
    [!isList && bytes < most, 'span', `it leaves ${formatBytes(bytes)}, which is less than a request`],
    [
      isList && parseList(stream.list).every((each) => each.bytes === 0),
      'list',
      'it has no read, write or discard',
    ],
    [
      stream.read_percent + stream.discard_percent > 100,
      'discard_percent',
      'with the reads it makes more than 100%',
    ],
    [
      awaited.some((other) => !other || !hasLimit(other)),
      'after',
      'it can wait only for earlier streams of its phase that have a limit of their own',
    ],
  ];
}

export function phaseRules(scenario: Scenario, volumes: number[]): Rule[] {
  return phasesOnDisk(scenario).flatMap(({ streams }, phase): Rule[] => [
    [
      !streams.some(hasLimit),
      phasePath(phase, 0, 'requests'),
      'the phase would never end; give a stream requests, bytes or a runtime',
    ],
    [
      streams.reduce((sum, { copies }) => sum + copies, 0) > MAX_STREAMS,
      phasePath(phase, 0, 'copies'),
      `a phase may have at most ${MAX_STREAMS} streams, with their copies`,
    ],
    ...streams
      .map(withDefaults)
      .flatMap((stream, i, all) =>
        streamRules(stream, all.slice(0, i), volumes).map(([isBroken, name, message]): Rule => [
          isBroken,
          phasePath(phase, i, name),
          message,
        ]),
      ),
  ]);
}
