// What a recording of the whole system may lack or hold twice, as far as its own lines tell.

import { formatCount } from '../../../base/units.ts';
import type { Reading } from '../reading.ts';

const LOST = /^(CPU:\s*\d+ \[(LOST )?(\d+ )?EVENTS( DROPPED)?\]|LOST \d+ events!?)|\bPERF_RECORD_LOST\b/i;
const BUFFER = /^# entries-in-buffer\/entries-written: (\d+)\/(\d+)/;
const REMAP = /^(\d+),(\d+) .* <- \((\d+),(\d+)\)/;
const MOST_DEVICES = 256;

export class Gaps {
  private readonly queuing = new Set<string>();

  constructor(private readonly reading: Reading) {}

  /** Returns whether the line reports that events were lost. */
  noteLoss(text: string, place: number): boolean {
    const [, kept, written] = BUFFER.exec(text) ?? [];
    if (Number(written) > Number(kept))
      this.reading.remark(
        `The kernel’s buffer overflowed, so the first ${formatCount(Number(written) - Number(kept))} events are missing. Raise buffer_size_kb to keep them.`,
      );
    if (!LOST.test(text)) return false;
    this.reading.tally('Requests are missing where the recording says that it lost events', place);
    return true;
  }

  noteDevice(device: string): void {
    if (this.queuing.size < MOST_DEVICES) this.queuing.add(device);
  }

  /** A partition's requests are remapped too, but it has no events of its own. */
  noteRemap(text: string): void {
    const match = REMAP.exec(text);
    const [to, from] = match ? [`${match[1]}:${match[2]}`, `${match[3]}:${match[4]}`] : ['', ''];
    if (from !== to && this.queuing.has(from) && this.queuing.has(to))
      this.reading.remark(
        `Device ${from} passes its requests on to ${to}, so both show them. To count each once, play one of the two (--devices).`,
      );
  }
}
