// Reading fio's latency logs for the page's charts. It is done in slices, so the run plays on meanwhile.

import { shareRead, traceSourceOf } from '../../adapters/trace-source.ts';
import { readLatencyLog, type LatencyLog } from '../../core/measured/latency-log.ts';
import { chooseLogs, isForCharts } from '../../core/measured/log-files.ts';
import { sourceOf } from '../../storage/stored-sources.ts';
import { Pacer } from '../playback/pacer.ts';

function isLog(file: File): boolean {
  try {
    const [start = new Uint8Array(0)] = traceSourceOf(file.name, sourceOf(file)).chunks();
    return isForCharts(file.name, start);
  } catch {
    return false; // Whatever opens the file instead will say what is wrong with it.
  }
}

export class MeasuredService {
  private pacer = new Pacer();

  /** Whether files that were opened go to the charts. */
  areLogs(files: File[]): boolean {
    return files.length > 0 && files.every(isLog);
  }

  /** Null if it was cancelled, or another reading took its place. */
  read(files: File[], onProgress: (share: number) => void): Promise<LatencyLog | null> {
    this.cancel();
    this.pacer = new Pacer();
    const sources = files.map((file) => traceSourceOf(file.name, sourceOf(file)));
    const { chosen } = chooseLogs(sources);
    return this.pacer.run(readLatencyLog(sources), () => onProgress(shareRead(chosen)));
  }

  cancel(): void {
    this.pacer.cancel();
  }
}
