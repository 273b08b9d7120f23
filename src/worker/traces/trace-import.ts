// A trace between being opened and being played: it is read, shown, and read again when the user corrects it.

import type { Choice } from '../../adapters/unpack/choice.ts';
import type { PackedTraceOptions, TraceFiles } from '../../adapters/unpack/trace-files.ts';
import { InputError, messageOf } from '../../core/base/errors.ts';
import type { TraceSummary } from '../../core/workload/packed-trace.ts';
import type { Action } from '../../core/workload/traces/options.ts';
import { BadRow, type TableLayout } from '../../core/workload/traces/reading.ts';
import type { Glimpse } from '../../core/workload/traces/survey.ts';
import type { StoredTrace } from '../../storage/stored-sources.ts';
import { newTraceId, type TraceStore } from '../../storage/trace-store.ts';
import { Pacer } from '../playback/pacer.ts';

/** 4 MiB. */
const BLOCKS_IN_A_PART = 16;

export type { Choice, PackedTraceOptions };

export interface TracePreview {
  layout: TableLayout | null;
  action: Action | null;
  result: { summary: TraceSummary; glimpse: Glimpse } | null;
  problem: { message: string; isOneRow: boolean } | null;
  /** What the archives among the files hold, and which of those were read. With none picked and no problem, the user must choose. */
  archive: { choices: Choice[]; picked: string[] };
}

function nameOfFiles(files: { name: string }[]): string {
  const first = files[0].name.replace(/.*\//, '');
  return files.length === 1 ? first : `${first} and ${files.length - 1} more`;
}

function previewOf({ reader, choices, pickedChoices }: TraceFiles): TracePreview {
  const [layout, action] = [reader?.layout ?? null, reader?.action ?? null];
  return { layout, action, result: null, problem: null, archive: { choices, picked: pickedChoices } };
}

export class TraceImport {
  private pacer = new Pacer();
  private ready: StoredTrace | null = null;
  /** Kept from one reading to the next, since listing a compressed archive takes as long as unpacking it. */
  private opened: { key: string; files: TraceFiles } | null = null;

  /** `store` gives null if the browser offers no storage. */
  constructor(private readonly store: () => TraceStore | null) {}

  /** Null if it was cancelled, or another reading took its place. */
  async read(
    files: File[],
    options: PackedTraceOptions,
    onProgress: (share: number) => void,
  ): Promise<TracePreview | null> {
    this.stop();
    const pacer = (this.pacer = new Pacer());
    const { isOpenChoice, traceFilesOf } = await import('./unpacking.ts');
    if (pacer.isCancelled) return null;
    const key = JSON.stringify(files.map(({ name, size, lastModified }) => [name, size, lastModified]));
    if (this.opened?.key !== key) this.opened = { key, files: traceFilesOf(files) };
    const opened = this.opened.files;
    const [id, store] = [newTraceId(), this.store()];
    const [parts, blocks]: Blob[][] = [[], []];
    const storeBlocks = async (): Promise<void> => {
      const part = new Blob(blocks.splice(0));
      parts.push(store ? await store.add(id, parts.length, part) : part);
    };
    let problem: TracePreview['problem'] = null;
    try {
      const steps = opened.read(options, {
        add: (block) => blocks.push(new Blob([block])),
        clear() {
          parts.length = blocks.length = 0;
          void store?.remove(id);
        },
      });
      const result = await pacer.run(
        steps,
        () => onProgress(opened.share),
        (wait) => wait ?? (blocks.length >= BLOCKS_IN_A_PART ? storeBlocks() : undefined),
      );
      steps.return(undefined as never); // If it was cancelled, its decoders give their memory back.
      await storeBlocks();
      if (result && !pacer.isCancelled) {
        const { summary, footprint, glimpse } = result;
        this.ready = {
          id,
          fileName: nameOfFiles(opened.picked),
          summary,
          footprint,
          packed: new Blob(parts),
        };
        return { ...previewOf(opened), result: { summary, glimpse } };
      }
    } catch (error) {
      const isFull = error instanceof DOMException && error.name === 'QuotaExceededError';
      const message = isFull
        ? 'the browser’s storage is full; delete a project to make room'
        : messageOf(error);
      // Further lines list the archive's members, which the page shows by itself.
      if (!isOpenChoice(error))
        problem = { message: message.replace(/:\n[^]*/, ''), isOneRow: error instanceof BadRow };
    }
    await store?.remove(id).catch(() => undefined);
    return pacer.isCancelled ? null : { ...previewOf(opened), problem };
  }

  cancel(): void {
    this.stop();
    this.opened = null;
  }

  private stop(): void {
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
      const started = await start(trace);
      this.opened = null;
      return started;
    } catch (error) {
      this.ready = trace;
      throw error;
    }
  }
}
