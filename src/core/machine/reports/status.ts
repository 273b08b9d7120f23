// The output of `bcache-status`: a section for each cache set, and with -s one for each of its devices. A row is a label and a value.

import { MS } from '../../base/units.ts';
import {
  cacheMode,
  count,
  learn,
  percent,
  replacementPolicy,
  size,
  state,
  yesOrNo,
  type Device,
  type Found,
  type ValueReader,
} from './facts.ts';
import { deviceIn, UUID, type PastedLine } from './lines.ts';

const milliseconds: ValueReader = (text) => {
  const digits = /^(\d+(?:[.,]\d+)?) ?ms$/i.exec(text)?.[1];
  return digits ? { value: Math.round(Number(digits.replace(',', '.')) * MS) } : null;
};

const PERIODS = { Total: 'stats_total', 'Last 5min': 'stats_five_minute', 'Last Hour': 'stats_hour' };

const ROWS: Record<string, [name: string, read: ValueReader]> = {
  'Block Size': ['block_size', size],
  'Bucket Size': ['bucket_size', size],
  'Read Congestion': ['congested_read_threshold_us', milliseconds],
  'Write Congestion': ['congested_write_threshold_us', milliseconds],
  'Total Cache Size': ['size', size],
  'Total Cache Unused': ['unused_percent', percent],
  'Cache Unused': ['unused_percent', percent],
  'Total Cache Used': ['used_percent', percent],
  'Evictable Cache': ['cache_available_percent', percent],
  'Replacement Policy': ['cache_replacement_policy', replacementPolicy],
  'Cache Mode': ['cache_mode', cacheMode],
  'Dirty Data': ['dirty_data', size],
  'Sequential Cutoff': ['sequential_cutoff', size],
  'Writeback?': ['writeback_running', yesOrNo],
  'Discard?': ['discard', yesOrNo],
  'Data Written': ['written', size],
  Size: ['size', size],
  State: ['state', state],
  Buckets: ['nbuckets', count],
  ...Object.fromEntries(
    Object.entries(PERIODS).flatMap(([label, folder]) => [
      [`${label} Hits`, [`${folder}/cache_hits`, count]],
      [`${label} Misses`, [`${folder}/cache_misses`, count]],
      [`${label} Bypass Hits`, [`${folder}/cache_bypass_hits`, count]],
      [`${label} Bypass Misses`, [`${folder}/cache_bypass_misses`, count]],
      [`${label} Bypassed`, [`${folder}/bypassed`, size]],
    ]),
  ),
};

const LABELS = [...Object.keys(ROWS), 'UUID', 'Device File', 'bcache Device File'];
const ROW = new RegExp(
  `^(${LABELS.map((label) => label.replace('?', '\\?').replaceAll(' ', '\\s+')).join('|')})(:?\\s+)(.*)$`,
  'i',
);
/** Other tools have rows with these labels too, so they count only under a heading. */
const COMMON_WORDS = ['Size', 'State', 'Buckets', 'UUID'];

/** Gives a reader of one line after another, which says whether the line was its own. */
export function statusReader(found: Found): (line: PastedLine) => boolean {
  let cache: Device | null = null;
  let device: Device | null = null;
  let isUnderHeading = false;

  function begin(kind: string, { number }: PastedLine): Device {
    const section = `status ${number}`;
    if (kind === 'bcache' || (!cache && kind !== 'backing'))
      cache = found.addDevice('cache', { status: section }, [section]);
    return kind === 'backing' || !cache
      ? found.addDevice('backing', { status: section }, cache?.links)
      : cache;
  }

  return (line) => {
    if (line.command !== undefined) [cache, device, isUnderHeading] = [null, null, false];
    const heading = /^[-–—]+ ?(bcache|backing|cache)(?: device)? ?[-–—]+$/i.exec(line.text);
    if (heading) {
      [device, isUnderHeading] = [begin(heading[1].toLowerCase(), line), true];
      return true;
    }
    const [, written, gap, text] = ROW.exec(line.text) ?? [];
    const label = LABELS.find((each) => each.toLowerCase() === written?.toLowerCase().replace(/\s+/g, ' '));
    if (!label || (COMMON_WORDS.includes(label) && (!isUnderHeading || gap.startsWith(':')))) return false;
    if (!(label in ROWS)) {
      device ??= begin(label === 'UUID' ? 'bcache' : 'backing', line);
      if (label === 'UUID') device.set ??= UUID.exec(text)?.[0].toLowerCase();
      else device.ids[label === 'Device File' ? 'name' : 'bcache'] = deviceIn(text);
      return true;
    }
    const [name, read] = ROWS[label];
    const reading = read(text);
    if (!reading) {
      // A sentence may begin with the same words, but has no column of values.
      const isRow = gap !== ' ' || (written === label && !text.includes(' ') && /\d/.test(text));
      const isUnknown = /^\(?(various|unknown|\?|n\/a)\)?$/i.test(text);
      const lacksShare = read === percent && size(text) !== null;
      if (isRow && !isUnknown && !lacksShare) found.refuse(name, text, line);
      return isRow;
    }
    device ??= begin('bcache', line);
    learn(device, name, { ...reading, line });
    return true;
  };
}
