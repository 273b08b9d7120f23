// Reading fio's latency logs for the page's charts. It is done in slices, so the run plays on meanwhile.

import { readLatencyLog, type LatencyLog } from '../../core/measured/latency-log.ts';
import { chooseLogs, isForCharts } from '../../core/measured/log-files.ts';
import { sourceOf } from '../../storage/stored-sources.ts';
import { Pacer } from '../playback/pacer.ts';

async function isLog(file: File): Promise<boolean> {
  try {
    const { traceSourceOf } = await import('../traces/unpacking.ts');
    const [start = new Uint8Array(0)] = traceSourceOf(file.name, sourceOf(file)).chunks();
    return isForCharts(file.name, start);
  } catch {
    return false; // Whatever opens the file instead will say what is wrong with it.
  }
}

export class MeasuredService {
  private pacer = new Pacer();

  /** Whether files that were opened go to the charts. */
  async areLogs(files: File[]): Promise<boolean> {
    for (const file of files) if (!(await isLog(file))) return false;
    return files.length > 0;
  }

  /** Null if it was cancelled, or another reading took its place. */
  async read(files: File[], onProgress: (share: number) => void): Promise<LatencyLog | null> {
    this.cancel();
    const pacer = (this.pacer = new Pacer());
    const { shareRead, traceSourceOf } = await import('../traces/unpacking.ts');
    const sources = files.map((file) => traceSourceOf(file.name, sourceOf(file)));
    const { chosen } = chooseLogs(sources);
    return pacer.run(readLatencyLog(sources), () => onProgress(shareRead(chosen)));
  }

  cancel(): void {
    this.pacer.cancel();
  }
}
