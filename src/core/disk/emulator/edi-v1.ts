// Version 1 of the EDI file: a header, a band table, an extent table, and the bytes of the extents that
// have any. Each part has a checksum. docs/edi-format.md gives it byte by byte.

import { getU64, setU64, viewOf } from '../../base/bytes.ts';
import { crc64 } from '../../base/crc64.ts';
import { InputError } from '../../base/errors.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { byteRun, bytesOf, Content, destroyedRun, stampRun, type Run } from '../../media/payload.ts';
import { DISCIPLINES } from '../settings.ts';
import { checkShape, type EdiContents } from './edi-contents.ts';

const HEADER_BYTES = 128;
const BAND_BYTES = 4;
const EXTENT_BYTES = 32;
const At = {
  discipline: 12,
  blockBytes: 16,
  bands: 20,
  blocksPerBand: 24,
  tracksPerBand: 28,
  overlap: 32,
  extents: 40,
  dataBytes: 48,
  tablesCrc: 56,
  headerCrc: 120,
} as const;
const Extent = { sector: 0, sectors: 8, kind: 12, first: 16, second: 24 } as const;
const Kind = { Bytes: 1, Stamps: 2, Destroyed: 3 } as const;

export function encodeV1({ shape, writePointers, extents }: EdiContents, preamble: Uint8Array): Uint8Array[] {
  const head = new Uint8Array(HEADER_BYTES + shape.bands * BAND_BYTES + extents.length * EXTENT_BYTES);
  const view = viewOf(head);
  const data: Uint8Array[] = [];
  let dataBytes = 0;
  writePointers.forEach((block, band) => view.setUint32(HEADER_BYTES + band * BAND_BYTES, block, true));
  extents.forEach(({ sector, run }, i) => {
    const at = HEADER_BYTES + shape.bands * BAND_BYTES + i * EXTENT_BYTES;
    setU64(view, at + Extent.sector, sector);
    view.setUint32(at + Extent.sectors, run.sectors, true);
    view.setUint32(
      at + Extent.kind,
      run.bytes ? Kind.Bytes : run.content === Content.Destroyed ? Kind.Destroyed : Kind.Stamps,
      true,
    );
    if (run.bytes) {
      const bytes = run.bytes.length === run.sectors * SECTOR_BYTES ? run.bytes : bytesOf([run]);
      setU64(view, at + Extent.first, head.length + dataBytes);
      view.setBigUint64(at + Extent.second, crc64(bytes), true);
      data.push(bytes);
      dataBytes += bytes.length;
    } else if (run.content > 0) {
      setU64(view, at + Extent.first, run.stampSector);
      setU64(view, at + Extent.second, run.content);
    }
  });

  head.set(preamble);
  const fields = [
    DISCIPLINES.indexOf(shape.discipline) + 1,
    shape.blockBytes,
    shape.bands,
    shape.blocksPerBand,
    shape.tracksPerBand,
    shape.overlapTracks,
  ];
  fields.forEach((value, i) => view.setUint32(At.discipline + 4 * i, value, true));
  setU64(view, At.extents, extents.length);
  setU64(view, At.dataBytes, dataBytes);
  view.setBigUint64(At.tablesCrc, crc64(head.subarray(HEADER_BYTES)), true);
  view.setBigUint64(At.headerCrc, crc64(head.subarray(0, At.headerCrc)), true);
  return [head, ...data];
}

function damaged(cause: string): InputError {
  return new InputError(`the EDI file is damaged: ${cause}`);
}

function checkLength(file: Uint8Array, needed: number): void {
  if (file.length < needed)
    throw new InputError(`the EDI file is truncated: it has ${file.length} bytes, and needs ${needed}`);
}

function decodeRun(file: Uint8Array, at: number, name: string): Run {
  const view = viewOf(file);
  const sectors = view.getUint32(at + Extent.sectors, true);
  const [kind, first, second] = [
    view.getUint32(at + Extent.kind, true),
    getU64(view, at + Extent.first),
    getU64(view, at + Extent.second),
  ];
  if (kind === Kind.Destroyed) return destroyedRun(sectors);
  if (kind === Kind.Stamps && first + sectors <= 1e15 && second >= 1 && second < 1e13)
    return stampRun(first, sectors, second);
  if (kind !== Kind.Bytes) throw damaged(`${name} is of no known kind`);
  const bytes = file.subarray(first, first + sectors * SECTOR_BYTES);
  if (bytes.length < sectors * SECTOR_BYTES)
    throw damaged(`the data of ${name} lies past the end of the file`);
  if (crc64(bytes) !== view.getBigUint64(at + Extent.second, true))
    throw damaged(`the data of ${name}, at byte ${first}, fails its checksum`);
  return byteRun(bytes);
}

export function decodeV1(file: Uint8Array): EdiContents {
  checkLength(file, HEADER_BYTES);
  const view = viewOf(file);
  const u32 = (offset: number): number => view.getUint32(offset, true);
  if (crc64(file.subarray(0, At.headerCrc)) !== view.getBigUint64(At.headerCrc, true))
    throw damaged('its header fails its checksum');
  const discipline = DISCIPLINES.find((_, i) => i + 1 === u32(At.discipline));
  if (!discipline) throw damaged(`discipline ${u32(At.discipline)} is not known`);
  const shape = {
    discipline,
    blockBytes: u32(At.blockBytes),
    bands: u32(At.bands),
    blocksPerBand: u32(At.blocksPerBand),
    tracksPerBand: u32(At.tracksPerBand),
    overlapTracks: u32(At.overlap),
  };
  checkShape(shape);

  const extentsAt = HEADER_BYTES + shape.bands * BAND_BYTES;
  const dataAt = extentsAt + getU64(view, At.extents) * EXTENT_BYTES;
  const length = dataAt + getU64(view, At.dataBytes);
  checkLength(file, length);
  if (file.length > length) throw damaged(`${file.length - length} bytes follow its end`);
  if (crc64(file.subarray(HEADER_BYTES, dataAt)) !== view.getBigUint64(At.tablesCrc, true))
    throw damaged('its band and extent tables fail their checksum');

  const writePointers = Array.from({ length: shape.bands }, (_, band) =>
    u32(HEADER_BYTES + band * BAND_BYTES),
  );
  const wild = writePointers.findIndex((block) => block > shape.blocksPerBand);
  if (wild >= 0) throw damaged(`the write pointer of band ${wild} is past the band’s end`);

  const blockSectors = shape.blockBytes / SECTOR_BYTES;
  const extents: EdiContents['extents'] = [];
  for (let at = extentsAt, end = 0; at < dataAt; at += EXTENT_BYTES) {
    const sector = getU64(view, at + Extent.sector);
    const band = Math.floor(sector / blockSectors / shape.blocksPerBand);
    const name = `extent ${extents.length} (band ${band})`;
    const sectors = u32(at + Extent.sectors);
    const isInPlace =
      band < shape.bands &&
      sector + sectors <= (band * shape.blocksPerBand + writePointers[band]) * blockSectors;
    if (sectors === 0 || sector < end || !isInPlace)
      throw damaged(`${name} is empty, out of order or past its write pointer`);
    extents.push({ sector, run: decodeRun(file, at, name) });
    end = sector + sectors;
  }
  return { shape, writePointers, extents };
}
