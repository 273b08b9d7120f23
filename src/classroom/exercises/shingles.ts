// Exercises on shingled disks: which writes a zone takes, and what cleaning a log costs.

import { plural } from '../../core/base/units.ts';
import { Console } from '../../core/console/console.ts';
import type { EventOf } from '../../core/run/events.ts';
import {
  choicesOf,
  optionsOf,
  paragraphs,
  shuffled,
  start,
  stepUntil,
  type Below,
  type Exercise,
} from './exercise.ts';

const ZONE_SECTORS = 128;
const REFUSALS = {
  ok: 'It is taken',
  '21/04': 'Refused: unaligned write',
  '21/05': 'Refused: it crosses a boundary',
  '24/00': 'Refused: the zone is full',
};

export function refusedWrite(below: Below): Exercise {
  const changes = { 'disk.band_size': '64k', 'disk.bands': '4', 'workload.requests': '0' };
  const console = new Console(start('smr-host-managed', changes, below));
  const written = [0, ...shuffled([ZONE_SECTORS, 8 * below(8), 64 + 8 * below(8)], below)];
  written.forEach(
    (sectors, zone) => sectors > 0 && console.execute(`write ${zone * ZONE_SECTORS} ${sectors}`),
  );
  const zone = below(6) === 0 ? 0 : 1 + below(2);
  const offset = written[zone] < ZONE_SECTORS && below(3) > 0 && zone > 0 ? written[zone] : 8 * below(15);
  const [sector, sectors] = [
    zone * ZONE_SECTORS + offset,
    below(3) === 0 && zone > 0 ? ZONE_SECTORS - offset + 8 : 8,
  ];
  const [said] = console.execute(`write ${sector} ${sectors}`);
  const answer = Object.keys(REFUSALS).findIndex((code) => said.replace('error: ', '').startsWith(code));
  const [last, zoneEnd, pointer] = [
    sector + sectors - 1,
    (zone + 1) * ZONE_SECTORS,
    zone * ZONE_SECTORS + written[zone],
  ];
  // What each of the disk's checks finds, in the order of the choices.
  const findings = [
    `The write stays within zone ${zone}, which is not full, and it starts at the write pointer, ${pointer}.`,
    sector === pointer
      ? `The write does start at the write pointer of zone ${zone}, which is ${pointer}.`
      : `The write starts at sector ${sector}, and the write pointer of zone ${zone} is at ${pointer}.`,
    `The write covers sectors ${sector} to ${last}, so it ${last < zoneEnd ? 'stays within' : 'runs past the end of'} zone ${zone}, whose last sector is ${zoneEnd - 1}.`,
    `The write pointer of zone ${zone} is at ${pointer}, ${pointer < zoneEnd ? 'so the zone still has room' : 'just past its last sector, so the zone is full'}.`,
  ];
  const fails = [false, sector !== pointer, last >= zoneEnd, pointer === zoneEnd];
  const whyNot = (choice: number): string => {
    if (zone === 0)
      return 'The write lies within zone 0, which is conventional, so none of the three checks applies.';
    if (choice === 0) return 'The write fails one of the three checks, so the disk cannot take it.';
    return (
      findings[choice] +
      (fails[choice] ? ' But an earlier check fails too, and the disk reports only the first.' : '')
    );
  };
  return {
    title: 'Will this write be refused?',
    text: paragraphs(
      'A host-managed disk has overlapping tracks, and refuses any write that could damage data. Its sectors (numbered pieces of 512 bytes) are grouped into zones. A conventional zone takes any write. A sequential zone must be filled in order, and its write pointer is the next sector to be written.',
      'For a sequential zone the disk makes three checks, and reports the first that fails. First, the write must not cross the boundary into the next zone. Second, the zone must not be full, which it is once the write pointer has passed its last sector. Third, the write must start exactly at the write pointer, or else it is called unaligned.',
      `The disk is sent a write of ${sectors} sectors at sector ${sector}. What does it answer?`,
    ),
    heads: ['Zone', 'Sectors', 'Type', 'Write pointer'],
    rows: written.map((used, i) => [
      String(i),
      `${i * ZONE_SECTORS} to ${(i + 1) * ZONE_SECTORS - 1}`,
      i === 0 ? 'conventional' : 'sequential',
      i === 0 ? 'none' : String(i * ZONE_SECTORS + used),
    ]),
    choices: Object.values(REFUSALS),
    answer,
    reason:
      zone === 0
        ? `Sector ${sector} is in zone 0, which is conventional and can be written anywhere.`
        : findings[answer],
    whyWrong: findings.map((_, choice) => (choice === answer ? '' : whyNot(choice))),
  };
}

export function amplification(below: Below): Exercise {
  const changes = {
    'volume.size': '1M',
    'disk.band_size': '64k',
    'disk.spare': String((20 + below(20)) / 100),
  };
  const simulation = start('smr-log', changes, below);
  const requests = 1000 + below(500);
  stepUntil(simulation, () => simulation.state.host.played > requests);
  const { counters, platter } = simulation.stack.disks[0].state;
  const [hostBefore, mediaBefore, cleaned] = [
    counters.hostSectors,
    platter.dataSectors,
    [] as EventOf<'band-reclaimed'>[],
  ];
  simulation.listen(({ event }) => void (event.type === 'band-reclaimed' && cleaned.push(event)));
  stepUntil(simulation, () => cleaned.length >= 4);
  const [host, media] = [(counters.hostSectors - hostBefore) / 8, (platter.dataSectors - mediaBefore) / 8];
  const live = cleaned.reduce((sum, { liveBlocks }) => sum + liveBlocks, 0);
  const right = (media / host).toFixed(2);
  const blocks = 16 * cleaned.length;
  const mistakes: [number, string][] = [
    [
      live / host,
      `That is ${live} ÷ ${host}, which counts only the copies. The computer’s own blocks are written to the disk too.`,
    ],
    [
      blocks / host + 1,
      `That counts all ${blocks} blocks of these bands as copied. The cleaner copies only the live ones.`,
    ],
    [
      1 + live / blocks,
      `That divides the copies by the ${blocks} blocks of these bands. They must be divided by the ${host} that the computer wrote.`,
    ],
    [media / host + 0.5, `That would take more than the ${live} copies that the table adds up to.`],
    [1, 'That would be so only if the cleaner had copied nothing.'],
  ];
  const options = optionsOf(
    right,
    mistakes.map(([value, why]) => [value.toFixed(2), why]),
  );
  return {
    title: 'What is the write amplification?',
    text: paragraphs(
      'This disk is divided into bands of 16 blocks each, and a band can be written only from start to end. So the disk never overwrites a block. It writes the new version at the next free place, and the old version becomes dead. A block that has not been replaced is live.',
      'To get a free band, a cleaner copies the live blocks of a full band to the next free places, and drops the dead ones. Write amplification is the number of all blocks written to the disk, copies included, divided by the number that the computer asked to write.',
      `While the computer wrote ${plural(host, 'block')}, the cleaner emptied the bands in the table. What was the write amplification?`,
    ),
    heads: ['Band', 'Live blocks'],
    rows: cleaned.map(({ band, liveBlocks }) => [String(band), String(liveBlocks)]),
    ...choicesOf(right, shuffled(options, below)),
    reason: `The cleaner copied ${cleaned.map(({ liveBlocks }) => liveBlocks).join(' + ')} = ${live} live blocks. With the computer’s own ${host}, the disk wrote ${media} in all, and ${media} ÷ ${host} is ${right}.`,
  };
}
