// The output of `bcache-super-show`, which prints the superblock of one device. Its sizes are in sectors.

import { InputError } from '../../base/errors.ts';
import {
  cacheMode,
  learn,
  replacementPolicy,
  sectors,
  state,
  yesOrNo,
  type Device,
  type Found,
  type ValueReader,
} from './facts.ts';
import { deviceIn, UUID, type PastedLine } from './lines.ts';

/** The tool prints a number and its name in square brackets. Either is enough. */
function numbered(read: ValueReader, ...names: string[]): ValueReader {
  return (text) => read(/^\d$/.test(text) ? (names[Number(text)] ?? text) : text);
}

const ROWS: Record<string, [name: string, read: ValueReader]> = {
  'dev.sectors_per_block': ['block_size', sectors],
  'dev.sectors_per_bucket': ['bucket_size', sectors],
  'dev.cache.cache_sectors': ['usable_size', sectors],
  'dev.cache.total_sectors': ['size', sectors],
  'dev.cache.discard': ['discard', yesOrNo],
  'dev.cache.replacement': ['cache_replacement_policy', numbered(replacementPolicy, 'lru', 'fifo', 'random')],
  'dev.data.cache_mode': [
    'cache_mode',
    // The tool's name for the mode none.
    numbered(
      (text) => cacheMode(text.replace(/no caching/i, 'none')),
      ...['writethrough', 'writeback', 'writearound', 'none'],
    ),
  ],
  'dev.data.cache_state': ['state', numbered(state, 'detached', 'clean', 'dirty', 'inconsistent')],
};

export function superShowReader(found: Found): (line: PastedLine) => boolean {
  let device: Device | null = null;
  let name: string | undefined;
  const seen = new Set<string>();

  return (line) => {
    if (line.command !== undefined) [device, name] = [null, deviceIn(line.command)];
    const match = /^((?:sb|dev|cset)\.[a-z_.]+):?\s+(.*)$/i.exec(line.text);
    if (!match) return false;
    const [key, text] = [match[1].toLowerCase(), match[2]];
    if (key === 'sb.magic' && /^bad/i.test(text))
      throw new InputError(
        `line ${line.number}: bcache-super-show found no bcache superblock on that device`,
      );
    if (!device || seen.has(key) || key === 'sb.magic') {
      device = found.addDevice('cache', { name, superblock: String(line.number) });
      name = undefined;
      seen.clear();
    }
    seen.add(key);
    if (key.startsWith('dev.data.') || (key === 'sb.version' && /backing/i.test(text)))
      device.kind = 'backing';
    const uuid = UUID.exec(text)?.[0].toLowerCase();
    if (key === 'dev.uuid') device.ids.uuid = uuid;
    if (key === 'cset.uuid' && !/^[0-]+$/.test(text)) device.set = uuid;
    if (!Object.hasOwn(ROWS, key)) return true;
    const [fact, read] = ROWS[key];
    const reading = read(text);
    if (reading) learn(device, fact, { ...reading, line });
    else found.refuse(fact, text, line);
    return true;
  };
}
