// Whether the workload fits the volumes.

import { formatBytes, plural, spellSize } from '../base/units.ts';
import { isZoned, zoneCapacityBytes } from '../disk/settings.ts';
import type { Rule } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import type { Demand } from '../workload/workload.ts';
import { systemOf, traitsOf } from './choose-system.ts';

/** What the patterns that know about zones need of them. */
function zonePatternRules(scenario: Scenario): Rule[] {
  const { workload, disk } = scenario;
  const { pattern, request_size, streams, fill } = workload;
  const system = systemOf(scenario);
  const isZoneAppend = pattern === 'zone-append' && !traitsOf(scenario).fileWorkload;
  if (system.section || !isZoned(disk)) {
    const obstacle = system.section
      ? `${system.titleWithArticle ?? system.title} hides any zones`
      : 'this disk shows none';
    return [
      [
        isZoneAppend,
        'workload.pattern',
        `zone-append needs the zones of a host-managed or host-aware disk, and ${obstacle}`,
      ],
    ];
  }
  const capacity = zoneCapacityBytes(disk);
  const isShort = capacity < disk.band_size;
  return [
    [
      isZoneAppend && (request_size > capacity || request_size % disk.block_size !== 0),
      'workload.request_size',
      `a zone append must be whole blocks of ${spellSize(disk.block_size)}, and fit the ${spellSize(capacity)} that a zone can hold`,
    ],
    [
      pattern === 'append' && isShort && capacity % request_size !== 0,
      'workload.request_size',
      `to append, it must divide disk.zone_capacity, ${spellSize(capacity)}`,
    ],
    [
      pattern === 'append' &&
        disk.kind === 'host-managed' &&
        disk.max_active > 0 &&
        streams > disk.max_active,
      'workload.streams',
      `each appending stream keeps a zone active, and disk.max_active allows ${disk.max_active}`,
    ],
    [fill && isShort, 'workload.fill', 'it would write the ends of the zones, beyond disk.zone_capacity'],
  ];
}

export function generatorRules(scenario: Scenario, volumes: number[]): Rule[] {
  const { workload, disk } = scenario;
  const { pattern, request_size, requests } = workload;
  if (requests === 0) return [];
  return [
    [request_size > Math.min(...volumes), 'workload.request_size', 'it is larger than the volume'],
    [
      pattern === 'append' && (disk.band_size % request_size !== 0 || disk.band_size > Math.min(...volumes)),
      'workload.request_size',
      'to append, it must divide a band, and the volume must hold one',
    ],
    ...zonePatternRules(scenario),
  ];
}

export function traceRules({ disk }: Scenario, demand: Demand, volumes: number[]): Rule[] {
  const smallest = Math.min(...volumes.slice(0, demand.volumes));
  const path = disk.count > 0 ? 'volume.size' : 'cache.flash_size';
  return [
    [
      demand.volumes > volumes.length,
      'workload.trace_devices',
      `${plural(demand.volumes, 'device')} would need a volume each, and there are ${volumes.length}; pick fewer`,
    ],
    [
      demand.endBytes > smallest,
      path,
      `the trace reaches byte ${demand.endBytes} (${formatBytes(demand.endBytes)}); ${demand.hasZones ? 'its zones cannot be folded, so make the volume larger, or grow or compact it' : 'make the volume larger, or grow, fold or compact it'} (--fit)`,
    ],
    [
      demand.endBytes <= smallest && demand.largestRequestBytes > smallest,
      path,
      `it is smaller than the trace’s largest request, ${formatBytes(demand.largestRequestBytes)}`,
    ],
  ];
}
