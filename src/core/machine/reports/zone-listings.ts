// The lists of zones in a text, each with what its command and its heading say of the disk.

import { count, oneOf, sectors, type Fact, type Found, type ValueReader } from './facts.ts';
import { deviceIn, type PastedLine } from './lines.ts';
import type { FileLine } from './sysfs-files.ts';
import {
  beginsZone,
  cellsOf,
  columnsFor,
  endsZone,
  holdsZoneFigures,
  zoneIn,
  zoneInCells,
  type ZoneRow,
} from './zone-rows.ts';

export type DiskFact = 'model' | 'zones' | 'zone_size' | 'max_open' | 'max_active' | 'block_size' | 'unit';

export interface ZoneListing {
  name?: string;
  rows: ZoneRow[];
  facts: Partial<Record<DiskFact, Fact>>;
  /** It may stop before the disk's end: its command asked for only some zones, or dots stand for the rest. */
  isCut: boolean;
}

const model = oneOf('host-managed', 'host-aware');
const limit: ValueReader = (text) => (/^no limit|^unlimited/i.test(text) ? { value: 0 } : count(text));
/** zbd writes MB and means MiB. */
const mebibytes: ValueReader = (text) => ({ value: Number(text) * 1024 * 1024, isRounded: true });

const HEADINGS: [RegExp, DiskFact, ValueReader][] = [
  [/^zone model: (.*)/i, 'model', model],
  [/^zones: (\d+) zones/i, 'zones', count],
  [/^zones: \d+ zones of (\d+(?:\.\d+)?) Mi?B/i, 'zone_size', mebibytes],
  [/^physical blocks: \d+ blocks of (\d+) B/i, 'block_size', count],
  [/^maximum number of open zones: (.*)/i, 'max_open', limit],
  [/^maximum number of active zones: (.*)/i, 'max_active', limit],
];

const QUEUE_FILES = new Map<string, [DiskFact, ValueReader]>([
  ['zoned', ['model', model]],
  ['nr_zones', ['zones', count]],
  ['chunk_sectors', ['zone_size', sectors]],
  ['max_open_zones', ['max_open', count]],
  ['max_active_zones', ['max_active', count]],
  ['physical_block_size', ['block_size', count]],
]);

const FILTER =
  /\s(-ro|-o|-ofst|-l|-len|--offset|--length|--count)\b|blkzone.*\s-c|\|\s*(head|e?grep|sed|awk)/;

export class ZoneListings {
  private readonly all: ZoneListing[] = [];
  private current: ZoneListing | null = null;
  private command: PastedLine | null = null;
  private columns: string[] | null = null;
  /** The start of a zone's line, whose end may follow. */
  private begun: PastedLine | null = null;

  constructor(private readonly found: Found) {}

  private listing(): ZoneListing {
    if (this.current) return this.current;
    const command = this.command?.command ?? '';
    const listing: ZoneListing = {
      name: deviceIn(command),
      rows: [],
      facts: {},
      isCut: FILTER.test(command),
    };
    const unit = /\s-u\s*(\d+)/.exec(command)?.[1];
    if (unit && this.command) listing.facts.unit = { value: Number(unit), line: this.command };
    this.all.push(listing);
    return (this.current = listing);
  }

  private add(row: ZoneRow): true {
    const last = this.current?.rows.at(-1);
    if (last && (row.start < last.start || row.tool !== last.tool)) this.current = this.command = null;
    const listing = this.listing();
    listing.rows.push(row);
    listing.isCut &&= FILTER.test(this.command?.command ?? '');
    return true;
  }

  private readRow(line: PastedLine): boolean {
    const { begun } = this;
    const goesOn = begun && !beginsZone(line.text) && line.command === undefined && begun.text.length < 200;
    const whole = goesOn ? { number: begun.number, text: `${begun.text} ${line.text}` } : line;
    if (begun && !goesOn) this.found.unread.push(begun);
    this.begun = null;
    if (beginsZone(whole.text)) {
      const row = zoneIn(whole);
      if (row) return this.add(row);
      this.begun = whole;
      return !goesOn;
    }
    const cells = cellsOf(line.text);
    if (cells.includes('ofst') && cells.includes('len')) return Boolean((this.columns = cells));
    const columns = columnsFor(cells, this.columns);
    if (columns) return this.add(zoneInCells(cells, columns, line));
    const isPiece = endsZone(line.text) || ((this.columns ?? this.current) && holdsZoneFigures(cells));
    return Boolean(isPiece && this.found.unread.push(line));
  }

  /** Whether the line was about zones. */
  read(line: PastedLine): boolean {
    if (this.readRow(line)) return true;
    const { text, command } = line;
    if (command !== undefined) {
      [this.current, this.columns, this.command] = [null, null, /blkzone|zbd/.test(command) ? line : null];
      return false;
    }
    if (/^Device \S+:$/.test(text)) {
      this.current = null;
      this.listing().name = deviceIn(text);
      return true;
    }
    if (this.current && /^[[(<]?(\.{3,}|…|snip)/i.test(text)) this.current.isCut = true;
    const asked = this.command?.command ?? '';
    const total =
      /^(\d+) zones$/.exec(text) ?? (/blkzone.*\|\s*wc -l/.test(asked) ? /^(\d+)$/.exec(text) : null);
    if (total && (this.current ?? this.command) && !FILTER.test(asked.replace('wc -l', '')))
      this.listing().facts.zones ??= { value: Number(total[1]), line };
    const headings = HEADINGS.filter(([pattern]) => pattern.test(text));
    for (const [pattern, name, read] of headings) {
      const reading = read(pattern.exec(text)?.[1] ?? '');
      if (reading) this.listing().facts[name] = { ...reading, line };
    }
    return headings.length > 0;
  }

  /** With those of the disks whose folder named queue, in sysfs, says that they have zones. */
  finish(files: FileLine[]): ZoneListing[] {
    if (this.begun) this.found.unread.push(this.begun);
    const queues = new Map<string, ZoneListing>();
    for (const { folder, name, text, line } of files) {
      const [fact, read] = QUEUE_FILES.get(name) ?? [];
      const reading = /(^|\/)queue$/.test(folder) && read?.(text);
      if (!fact || !reading) continue;
      const listing = queues.get(folder) ?? {
        name: folder.split('/').at(-2),
        rows: [],
        facts: {},
        isCut: false,
      };
      listing.facts[fact] = { ...reading, line };
      queues.set(folder, listing);
    }
    const zoned = [...queues.values()].filter(({ facts }) => facts.model ?? facts.zones?.value);
    return [
      ...this.all.filter(({ rows, facts }) => rows.length > 0 || (facts.model ?? facts.zones)),
      ...zoned,
    ];
  }
}
