// A trace between being opened and being played: it is read, shown, and read again when the user corrects it.

import { shareRead, traceSourceOf } from '../../adapters/trace-source.ts';
import { InputError, messageOf } from '../../core/base/errors.ts';
import type { TraceSummary } from '../../core/workload/packed-trace.ts';
import type { Action, TraceOptions } from '../../core/workload/traces/options.ts';
import { BadRow, type TableLayout } from '../../core/workload/traces/reading.ts';
import type { Glimpse } from '../../core/workload/traces/survey.ts';
import { TraceReader } from '../../core/workload/traces/trace-reader.ts';
import { sourceOf, type StoredTrace } from '../../storage/stored-sources.ts';
import { newTraceId, type TraceStore } from '../../storage/trace-store.ts';
import { Pacer } from '../playback/pacer.ts';

/** 4 MiB. */
const BLOCKS_IN_A_PART = 16;

export interface TracePreview {
  layout: TableLayout | null;
  action: Action | null;
  result: { summary: TraceSummary; glimpse: Glimpse } | null;
  problem: { message: string; isOneRow: boolean } | null;
}

function nameOfFiles(files: File[]): string {
  return files.length === 1 ? files[0].name : `${files[0].name} and ${files.length - 1} more`;
}

export class TraceImport {
  private pacer = new Pacer();
  private ready: StoredTrace | null = null;

  /** `store` gives null if the browser offers no storage. */
  constructor(private readonly store: () => TraceStore | null) {}

  /** Null if it was cancelled, or another reading took its place. */
  async read(
    files: File[],
    options: TraceOptions,
    onProgress: (share: number) => void,
  ): Promise<TracePreview | null> {
    this.cancel();
    const pacer = (this.pacer = new Pacer());
    const [id, store] = [newTraceId(), this.store()];
    const [parts, blocks]: Blob[][] = [[], []];
    const storeBlocks = async (): Promise<void> => {
      const part = new Blob(blocks.splice(0));
      parts.push(store ? await store.add(id, parts.length, part) : part);
    };
    let reader: TraceReader | null = null;
    let problem: TracePreview['problem'] = null;
    try {
      const sources = files.map((file) => traceSourceOf(file.name, sourceOf(file)));
      reader = new TraceReader(sources, options, {
        add: (block) => blocks.push(new Blob([block])),
        clear() {
          parts.length = blocks.length = 0;
          void store?.remove(id);
        },
      });
      const result = await pacer.run(
        reader.read(),
        () => onProgress(shareRead(sources)),
        () => (blocks.length >= BLOCKS_IN_A_PART ? storeBlocks() : undefined),
      );
      await storeBlocks();
      if (result && !pacer.isCancelled) {
        const { summary, footprint, glimpse } = result;
        this.ready = { id, fileName: nameOfFiles(files), summary, footprint, packed: new Blob(parts) };
        return { layout: reader.layout, action: reader.action, result: { summary, glimpse }, problem };
      }
    } catch (error) {
      const isFull = error instanceof DOMException && error.name === 'QuotaExceededError';
      const message = isFull
        ? 'the browser’s storage is full; delete a project to make room'
        : messageOf(error);
      problem = { message, isOneRow: error instanceof BadRow };
    }
    await store?.remove(id).catch(() => undefined);
    return pacer.isCancelled
      ? null
      : { layout: reader?.layout ?? null, action: reader?.action ?? null, result: null, problem };
  }

  cancel(): void {
    this.pacer.cancel();
    if (this.ready) void this.store()?.remove(this.ready.id);
    this.ready = null;
  }

  /** If `start` succeeds, the trace is its own. */
  async handOver<T>(start: (trace: StoredTrace) => Promise<T>): Promise<T> {
    const trace = this.ready;
    if (!trace) throw new InputError('No trace has been read.');
    this.ready = null;
    try {
      return await start(trace);
    } catch (error) {
      this.ready = trace;
      throw error;
    }
  }
}
