// The ledger, on unshingled tracks at the rim: for each band, the sequence number of its last rewrite.
// Writing it commits the rewrite. Cached records and safety copies with that number or less are void.

import { getU64, setU64, viewOf } from '../../base/bytes.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { peekBytes } from '../../media/block-device.ts';
import { byteRun } from '../../media/payload.ts';
import type { DiskEnvironment } from '../disk.ts';
import type { Platter, Surface } from '../drive/platter.ts';
import { geometryOf, isAppendOnly } from '../settings.ts';
import { HEADER_SECTORS } from './record-header.ts';

const ENTRY_BYTES = 8;
const ENTRIES_PER_SECTOR = SECTOR_BYTES / ENTRY_BYTES;

export function ledgerSectors(bands: number): number {
  return Math.ceil(bands / ENTRIES_PER_SECTOR);
}

export function readLedger(platter: Platter): number[] {
  const { bands } = platter.geometry;
  const view = viewOf(peekBytes(platter, 0, ledgerSectors(bands)));
  return Array.from({ length: bands }, (_, band) => getU64(view, band * ENTRY_BYTES));
}

export function writeLedgerEntry(platter: Platter, atUs: number, band: number, seq: number): number {
  const sector = Math.floor(band / ENTRIES_PER_SECTOR);
  const bytes = peekBytes(platter, sector, 1);
  setU64(viewOf(bytes), (band % ENTRIES_PER_SECTOR) * ENTRY_BYTES, seq);
  return platter.write(atUs, sector, [byteRun(bytes)], 1);
}

/** A surface whose first bands are not shingled, and hold the ledger and a safety area for one band. */
export function surfaceWithLedger(
  { settings, sizeSectors }: DiskEnvironment,
  cacheBands: number,
): { surface: Surface; systemBands: number } {
  const conventionalBands = settings.kind === 'host-aware' ? settings.conventional_bands : 0;
  for (let systemBands = 2; ; systemBands++) {
    const firstData = systemBands + cacheBands;
    const geometry = geometryOf(settings, { reservedBands: firstData, capacitySectors: sizeSectors });
    if (ledgerSectors(geometry.bands) + HEADER_SECTORS > geometry.bandStart(systemBands - 1)) continue;
    const isShingled = (band: number): boolean =>
      band >= (band < firstData ? systemBands : firstData + conventionalBands);
    return {
      systemBands,
      surface: {
        geometry,
        isShingled,
        overlapTracks: settings.overlap_tracks,
        isAppendOnly: isAppendOnly(settings),
      },
    };
  }
}
