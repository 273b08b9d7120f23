// Reading a trace for the page, and making a project of it.

import type { PackedTraceOptions } from '../../adapters/unpack/trace-files.ts';
import type { Changes } from '../../core/system/scenario.ts';
import { ProjectService } from '../projects/project-service.ts';
import type { RunInfo } from '../projects/run-info.ts';
import { TraceImport, type TracePreview } from './trace-import.ts';

export class TraceService {
  private readonly traces: TraceImport;

  constructor(private readonly projects: ProjectService) {
    this.traces = new TraceImport(() => projects.traceStorage);
  }

  readTrace(
    files: File[],
    options: PackedTraceOptions,
    onProgress: (share: number) => void,
  ): Promise<TracePreview | null> {
    return this.traces.read(files, options, onProgress);
  }

  async areLargeZipsOfTraces(blobs: Blob[]): Promise<boolean> {
    return blobs.every((await import('./unpacking.ts')).isLargeZipOfTraces);
  }

  cancelTrace(): void {
    this.traces.cancel();
  }

  /** Plays the trace that was read last. */
  createFromTrace(changes: Changes): Promise<RunInfo> {
    return this.traces.handOver((trace) =>
      this.projects.createFromChanges({ ...changes, phases: 'none' }, trace.fileName, trace),
    );
  }
}
