// From the user's files to a trace that has been read: the files are listed, members are picked, and each
// is unpacked as the reader asks for its chunks. The page, the commands and the library all read traces through this.

import { InputError } from '../../core/base/errors.ts';
import { MIB } from '../../core/base/units.ts';
import type { ByteSource } from '../../core/media/byte-source.ts';
import type { BlockSink } from '../../core/workload/packed-trace.ts';
import type { TraceOptions } from '../../core/workload/traces/options.ts';
import type { TraceResult } from '../../core/workload/traces/survey.ts';
import { TraceReader, type TraceFile } from '../../core/workload/traces/trace-reader.ts';
import type { Chunks, Steps } from './byte-reader.ts';
import {
  choicesOf,
  named,
  notesOn,
  pickMembers,
  type Choice,
  type Listing,
  type NamedMember,
} from './choice.ts';
import { leave, reach, type Keep } from './content.ts';
import { Meter, withoutEndlessBlanks } from './limits.ts';
import { MemberFinder, unpackAll } from './members.ts';

/** Damaged data unpacks to nonsense before its checksum is reached. So after a bad row, a file is unpacked this much further. */
const LOOK_AHEAD = { packedBytes: MIB, unpackedBytes: 128 * MIB };

export interface PackedTraceOptions extends TraceOptions {
  /** The members of archives to read: names, folders or patterns. */
  member?: string[];
}

function isPacked({ path, layers }: NamedMember): boolean {
  return path !== null || layers.length > 0;
}

export class TraceFiles {
  /** Of the latest reading. It is null until the members have been picked and reached. */
  reader: TraceReader | null = null;
  picked: NamedMember[] = [];
  private listing: Listing | null = null;
  private readonly meter: Meter;
  private readonly sizeBytes: number;
  /** All that has been read of the user's files, also if it was read before. */
  private fetchedBytes = 0;
  private progress = { doneBytes: 0, allBytes: 0 };
  private readonly streams = new Map<NamedMember, Iterator<Uint8Array>>();

  constructor(
    private readonly files: { name: string; source: ByteSource }[],
    private readonly keep: Keep,
  ) {
    this.sizeBytes = files.reduce((sum, { source }) => sum + source.sizeBytes, 0);
    this.meter = new Meter(this.sizeBytes);
  }

  /** Of the present pass. A compressed tar takes one to list its members, and another to read them. */
  get share(): number {
    const { doneBytes, allBytes } = this.progress;
    return Math.min(1, this.reader ? doneBytes / (allBytes || 1) : this.fetchedBytes / (this.sizeBytes || 1));
  }

  /** Empty until the files have been listed, and if none is an archive. */
  get choices(): Choice[] {
    const choices = this.listing?.archives.flatMap((archive) => archive.choices) ?? [];
    return choices.map(({ name, sizeBytes, about, isPassedOver }) => ({
      name,
      sizeBytes,
      about,
      isPassedOver,
    }));
  }

  /** The names of the choices that the latest reading took. */
  get pickedChoices(): string[] {
    const [picked, archives] = [new Set(this.picked), this.listing?.archives ?? []];
    return archives.flatMap(({ choices }) =>
      choices.filter(({ members }) => members.some((member) => picked.has(member))).map(({ name }) => name),
    );
  }

  private startPass(): void {
    this.meter.restart();
    this.fetchedBytes = this.progress.doneBytes = 0;
    for (const stream of this.streams.values()) stream.return?.();
    this.streams.clear();
    for (const { content } of this.picked) leave(content);
  }

  *list(): Steps<Listing> {
    if (this.listing) return this.listing;
    this.startPass();
    const finder = new MemberFinder(this.meter, this.keep);
    const listing: Listing = { loose: [], archives: [] };
    const isAlone = this.files.length === 1;
    for (const [i, { name, source }] of this.files.entries()) {
      const read = (at: number, length: number): Uint8Array => (
        (this.fetchedBytes += length),
        source.read(at, length)
      );
      const twins = this.files.slice(0, i).filter((file) => file.name === name).length;
      const prefix = isAlone ? '' : twins > 0 ? `${name} (${twins + 1})/` : `${name}/`;
      try {
        const members = yield* finder.membersOf({ sizeBytes: source.sizeBytes, read });
        if (members[0]?.path === null) listing.loose.push({ ...members[0], name });
        else listing.archives.push({ name: isAlone ? '' : name, choices: choicesOf(members, prefix) });
      } catch (error) {
        throw named(isAlone ? '' : name, error);
      }
    }
    return (this.listing = listing);
  }

  private *counted(chunks: Chunks): Generator<Uint8Array> {
    for (const chunk of chunks) {
      this.progress.doneBytes += chunk.length;
      yield chunk;
    }
  }

  private fileOf(member: NamedMember): TraceFile {
    const chunks = (): Chunks => {
      if (this.streams.has(member)) this.startPass();
      const unpacked = unpackAll(member.layers, this.counted(member.content.chunks()));
      const stream = (isPacked(member) ? withoutEndlessBlanks(unpacked) : unpacked)[Symbol.iterator]();
      this.streams.set(member, stream);
      // The reader cannot close it, so that it can be read on after a failure.
      return { [Symbol.iterator]: () => ({ next: () => stream.next() }) };
    };
    return { name: member.name, chunks };
  }

  /** Where there is only one, `read` names it. */
  private blame({ name }: NamedMember, error: unknown): unknown {
    return named(this.picked.length > 1 ? name : '', error);
  }

  /** Unpacks so much more without reading it, and throws if it meets damage or a limit. */
  private *unpackOn(most: typeof LOOK_AHEAD): Steps {
    const [fetchedBytes, unpackedBytes] = [this.fetchedBytes, this.meter.unpackedBytes];
    const isNear = (): boolean =>
      this.fetchedBytes - fetchedBytes < most.packedBytes &&
      this.meter.unpackedBytes - unpackedBytes < most.unpackedBytes;
    for (const [member, stream] of this.streams) {
      try {
        while (isPacked(member) && isNear() && !stream.next().done) yield;
      } catch (error) {
        throw this.blame(member, error);
      }
    }
  }

  private *startFiles(): Steps<TraceFile[]> {
    this.startPass();
    yield* reach(
      this.picked.map(({ content }) => content),
      this.keep,
    );
    // What was skipped has been listed, so it is known to end.
    this.meter.isSuspicious = false;
    this.progress.allBytes = this.picked.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
    return this.picked.map((member) => this.fileOf(member));
  }

  private *readPicked(options: TraceOptions, sink: BlockSink): Steps<TraceResult> {
    for (const member of this.picked)
      if (member.problem) throw this.blame(member, new InputError(member.problem));
    for (let isScouted = false; ; isScouted = true) {
      this.reader = new TraceReader(yield* this.startFiles(), options, sink);
      try {
        for (const steps = this.reader.read(); isScouted || !this.meter.isSuspicious; yield) {
          const step = steps.next();
          if (step.done) return step.value;
        }
      } catch (error) {
        if (error instanceof InputError) yield* this.unpackOn(LOOK_AHEAD);
        throw error;
      }
      // Reading rows takes far longer than unpacking them. So what may be a bomb is first only unpacked, to the limit or to its end.
      sink.clear();
      for (const file of yield* this.startFiles()) file.chunks();
      yield* this.unpackOn({ packedBytes: Infinity, unpackedBytes: Infinity });
    }
  }

  /** It can be done again with other options, and the files are then not listed again. */
  *read({ member = [], ...options }: PackedTraceOptions, sink: BlockSink): Steps<TraceResult> {
    this.startPass();
    [this.reader, this.picked] = [null, []];
    const listing = yield* this.list();
    const picked = (this.picked = pickMembers(listing, member));
    try {
      const result = yield* this.readPicked(options, sink);
      const choices = listing.archives.flatMap((archive) => archive.choices);
      result.summary.notes.push(...notesOn(new Set(picked), choices));
      return result;
    } catch (error) {
      // Where there are several, the reader names the file itself.
      throw named(picked.length === 1 && picked[0].path !== null ? picked[0].name : '', error);
    }
  }
}

/** For a host that has nothing else to do meanwhile. */
export async function finish<Result>(steps: Steps<Result>, afterStep?: () => void): Promise<Result> {
  for (; ; afterStep?.()) {
    const step = steps.next();
    if (step.done) return step.value;
    if (step.value) await step.value;
  }
}
