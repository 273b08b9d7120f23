// Finds the members of a user's file. It takes off one layer of packing after another, each known by its first
// bytes, until it comes to something that is not packed. The members of an inner archive count as the outer one's.

import { InputError } from '../../core/base/errors.ts';
import type { ByteSource } from '../../core/media/byte-source.ts';
import { ByteReader, CHUNK_BYTES, type Chunks, type Steps } from './byte-reader.ts';
import { compressionAt, Decoders, type Unpack } from './compressions.ts';
import { inPlace, partOf, copyOut, TAR_ARCHIVE, type Content, type Keep } from './content.ts';
import { Judge, type Verdict } from './judge.ts';
import { checkLayers, OverLimit, type Meter } from './limits.ts';
import { isTarAt, walkTar } from './tar.ts';
import { isZipAt, zipChunks, zipEntries } from './zip.ts';

/** Office files are zip archives too. Each kind has a member by which it is known. */
const DOCUMENTS: [member: RegExp, problem: string][] = [
  [/^xl\/workbook\./, 'it is an Excel workbook; save the sheet as CSV'],
  [/^(word\/document|ppt\/presentation)\.xml$/, 'it is a Word or PowerPoint document, and no trace'],
  [/^META-INF\/manifest\.xml$/, 'it is an OpenDocument file; if it is a spreadsheet, save the sheet as CSV'],
];

interface Found {
  /** Its path in the archive. It is null for a user's file that is no archive. */
  path: string | null;
  sizeBytes: number;
  content: Content;
}

export interface Member extends Found, Verdict {
  /** What undoes the content's own compression, from the outermost. */
  layers: Unpack[];
}

class Document extends InputError {}

export function unpackAll(layers: Unpack[], packed: Chunks): Chunks {
  return layers.reduce((chunks, unpack) => unpack(chunks), packed);
}

export class MemberFinder {
  private readonly decoders: Decoders;
  private readonly judge = new Judge();

  constructor(
    private readonly meter: Meter,
    private readonly keep: Keep,
  ) {
    this.decoders = new Decoders(meter);
  }

  membersOf(source: ByteSource): Steps<Member[]> {
    const content = inPlace(source);
    return this.look({ path: null, sizeBytes: source.sizeBytes, content }, content.chunks(), 0);
  }

  /** `chunks` are the content's, from wherever they are cheapest to get now. */
  private *look(found: Found, chunks: Chunks, depth: number): Steps<Member[]> {
    const { path, content } = found;
    const layers: Unpack[] = [];
    const readers = [new ByteReader(chunks, content.source)];
    let [input] = readers;
    try {
      for (let compression; (compression = compressionAt(input)); readers.push(input)) {
        checkLayers(depth + layers.length + 1);
        const unpack = yield* this.decoders.load(compression);
        layers.push(unpack);
        input = new ByteReader(unpack(input.rest()));
      }
      const isZip = isZipAt(input);
      if (!isZip && !isTarAt(input)) {
        const start = path === null ? null : input.peek(CHUNK_BYTES).subarray(0, CHUNK_BYTES);
        return [{ ...found, layers, ...this.judge.verdictOn(path ?? '', start) }];
      }
      const inner = depth + layers.length + 1;
      checkLayers(inner);
      const whole: Content =
        layers.length === 0
          ? content
          : { chunks: () => unpackAll(layers, content.chunks()), stretches: content.stretches };
      return yield* isZip
        ? this.inZip(path, whole.source ?? (yield* copyOut(input.rest(), this.keep)), inner)
        : this.inTar(path, whole, input, inner);
    } finally {
      for (const reader of readers) reader.close();
    }
  }

  /** A member that cannot be read is listed with its problem, since the user may want another. */
  private *visit(
    found: Found & { path: string },
    entry: { problem: string | null; isNoTrace: boolean },
    chunks: Chunks,
    depth: number,
  ): Steps<Member[]> {
    const unread = (problem: string, isNoTrace: boolean): Member[] => [
      { ...found, layers: [], ...this.judge.verdictOnUnread(found.path, problem, isNoTrace) },
    ];
    yield;
    if (entry.problem) return unread(entry.problem, entry.isNoTrace);
    try {
      return yield* this.look(found, chunks, depth);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof OverLimit) throw error;
      return unread(error.message, error instanceof Document);
    }
  }

  private *inTar(folder: string | null, whole: Content, input: ByteReader, depth: number): Steps<Member[]> {
    const members: Member[][] = [];
    const visit = this.visit.bind(this);
    yield* walkTar(input, this.meter, function* (entry) {
      const { name, at, sizeBytes } = entry;
      const found = { path: pathOf(folder, name), sizeBytes, content: partOf(whole, at, sizeBytes) };
      members.push(yield* visit(found, entry, input.take(sizeBytes, TAR_ARCHIVE), depth));
    });
    return members.flat();
  }

  private *inZip(folder: string | null, zip: ByteSource, depth: number): Steps<Member[]> {
    const entries = zipEntries(zip, this.meter);
    const document = DOCUMENTS.find(([member]) => entries.some(({ name }) => member.test(name)));
    if (document) throw new Document(document[1]);
    const members: Member[][] = [];
    for (const entry of entries) {
      const unpack = entry.compression && (yield* this.decoders.load(entry.compression));
      const content = { chunks: () => zipChunks(zip, entry, unpack), stretches: [] };
      const found = { path: pathOf(folder, entry.name), sizeBytes: entry.sizeBytes, content };
      members.push(yield* this.visit(found, entry, content.chunks(), depth));
    }
    return members.flat();
  }
}

function pathOf(folder: string | null, name: string): string {
  return folder === null ? name : `${folder}/${name}`;
}
