// Reads a text that holds the output of any of the tools, in any order, with anything else between.

import { InputError, quote } from '../../base/errors.ts';
import type { Line } from '../../base/text.ts';
import { formatCount } from '../../base/units.ts';
import { checkReportSize, REPORT_TOOLS } from '../recognise.ts';
import { cacheSetsOf, type CacheSet } from './cache-sets.ts';
import { Found } from './facts.ts';
import { pastedLines } from './lines.ts';
import { lsblkReader } from './lsblk.ts';
import { makeBcacheReader } from './make-bcache.ts';
import { statusReader } from './status.ts';
import { superShowReader } from './super-show.ts';
import { readSysfs } from './sysfs.ts';
import { fileLineReader, type FileLine } from './sysfs-files.ts';
import { ZoneListings } from './zone-listings.ts';
import { zonedDisksOf, type ZonedDisk } from './zoned-disks.ts';

/** Each is compared with all the others. */
const MOST_MENTIONS = 1000;

export interface Reports {
  sets: CacheSet[];
  disks: ZonedDisk[];
  /** Lines that begin as a tool's do, and then make no sense. */
  unread: Line[];
}

export function readReports(text: string): Reports {
  checkReportSize(text.length);
  const found = new Found();
  const zones = new ZoneListings(found);
  const ofBcache = [makeBcacheReader, statusReader, superShowReader, lsblkReader].map((reader) =>
    reader(found),
  );
  const readers = [zones.read.bind(zones), ...ofBcache];
  const [fileLineOf, files] = [fileLineReader(), [] as FileLine[]];
  for (const line of pastedLines(text)) {
    const file = readers.some((read) => read(line)) ? null : fileLineOf(line);
    if (file) files.push(file);
  }
  readSysfs(found, files);
  const listings = zones.finish(files);
  if (found.devices.length + listings.length > MOST_MENTIONS)
    throw new InputError(
      `it holds more than ${formatCount(MOST_MENTIONS)} reports; give those of one moment`,
    );
  const [sets, disks, [unread]] = [cacheSetsOf(found), zonedDisksOf(listings), found.unread];
  if (sets.length + disks.length > 0) return { sets, disks, unread: found.unread };
  throw new InputError(
    unread
      ? `line ${unread.number}: it is cut short, or its figures make no sense: ${quote(unread.text)}`
      : `no line of it gives a figure of a cache or of a zoned disk; it should hold the output of ${REPORT_TOOLS}`,
  );
}
