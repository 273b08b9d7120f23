// A stream's extra settings, which a scenario holds only where they are not at their defaults.

import { parseSize, spellSize } from '../base/units.ts';
import {
  choice,
  decimal,
  size,
  SWITCH,
  text,
  whole,
  type Fields,
  type Kind,
  type Value,
} from '../system/field.ts';
import { MAX_FILES, MAX_VOLUME_BYTES } from '../workload/limits.ts';
import {
  ARRIVALS,
  EXTRA_DEFAULTS,
  FILE_ORDERS,
  ZONE_MODES,
  type StreamExtras,
} from '../workload/phases/extras.ts';
import { amountOf, parseStreamNumbers } from '../workload/phases/notation.ts';
import { withDefaults, type FullStream, type StreamSettings } from '../workload/phases/phases.ts';
import { LONGEST_LIST, parseList } from '../workload/phases/request-list.ts';

type Applies = (stream: FullStream) => boolean;

const COUNT = whole(0, 1e12);
const BYTES = size(0, MAX_VOLUME_BYTES);
const RATE = { ...BYTES, unit: 'bytes a second' };
const AMOUNT = text((value) => amountOf(value, 1), 'bytes or %');
const SIGNED_BYTES: Kind<number> = {
  unit: 'bytes',
  parse: (value) => (value.trim().startsWith('-') ? 0 - parseSize(value.replace('-', '')) : parseSize(value)),
  spell: (value) => (value < 0 ? `-${spellSize(-value)}` : spellSize(value)),
};

const isRandom: Applies = ({ pattern }) => pattern !== 'sequential';
const writes: Applies = (stream) => stream.read_percent + stream.discard_percent < 100;
const hasFiles: Applies = ({ files }) => files > 1;
const hasZones: Applies = ({ zone_mode }) => zone_mode !== 'none';
const isZbd: Applies = ({ zone_mode }) => zone_mode === 'zbd';

const EXTRAS: Record<keyof StreamExtras, [kind: Kind<Value>, help: string, applies?: Applies]> = {
  passes: [
    COUNT,
    'It ends when it has gone through its region, or its list, this many times. 0 sets no limit.',
  ],
  least_bytes: [
    AMOUNT,
    'It makes further passes until it has moved this much data.',
    ({ passes }) => passes > 0,
  ],
  read_rate: [RATE, 'It reads no faster than this. 0 sets no limit.', (stream) => stream.read_percent > 0],
  write_rate: [RATE, 'It writes no faster than this. 0 sets no limit.', writes],
  discard_rate: [
    RATE,
    'It discards no faster than this. 0 sets no limit.',
    (stream) => stream.discard_percent > 0,
  ],
  arrivals: [
    choice(ARRIVALS),
    'The requests keep to the rate at even steps, or come at random moments (poisson).',
    (stream) => stream.read_rate + stream.write_rate + stream.discard_rate > 0,
  ],
  gap: [
    SIGNED_BYTES,
    'It skips this much after each request. A negative gap goes backwards.',
    (stream) => !isRandom(stream),
  ],
  gap_wraps: [
    SWITCH,
    'A gap that leads out of the region leads back to its start, and the pass goes on.',
    ({ gap }) => gap > 0,
  ],
  run_length: [
    whole(1, 1e12),
    'It picks a new random address after this many requests, and goes on in order in between.',
    isRandom,
  ],
  run_repeats: [SWITCH, 'In between it stays at the same address.', ({ run_length }) => run_length > 1],
  random_percent: [
    decimal(0, 100, '%'),
    'The share of the requests that go to a random address. The others follow the one before.',
    isRandom,
  ],
  unaligned: [
    SWITCH,
    'Sizes need not be whole sectors. The disk then gets all the sectors that a request touches.',
  ],
  discard_first: [SWITCH, 'It discards each block just before it writes it.', writes],
  verify: [SWITCH, 'After each pass it reads back what it wrote.', writes],
  verify_every: [
    COUNT,
    'It also reads back whenever this many writes are waiting for that. With 0 it never does.',
    ({ verify }) => verify,
  ],
  verify_batch: [
    COUNT,
    'How many it then reads back. 0 means as many as were waiting.',
    ({ verify_every }) => verify_every > 0,
  ],
  zone_mode: [
    choice(ZONE_MODES),
    'Strided works in one zone after another. Zbd keeps the rules of a zoned disk: it writes at write pointers, and resets full zones.',
  ],
  zone_size: [
    BYTES,
    'The size of a zone. 0 means a band. With zbd, a zoned disk’s own zones count instead.',
    hasZones,
  ],
  zone_bytes: [
    BYTES,
    'It goes to the next zone after this much data. 0 means the size of a zone.',
    ({ zone_mode }) => zone_mode === 'strided',
  ],
  zone_skip: [AMOUNT, 'It skips this much between one zone and the next.', hasZones],
  zone_capacity: [
    BYTES,
    'How much of a zone can be written, on a disk without zones of its own. 0 means all.',
    isZbd,
  ],
  open_zones: [
    COUNT,
    'It begins no new zone while this many are partly written. 0 takes the disk’s limit.',
    isZbd,
  ],
  own_open_zones: [
    COUNT,
    'The same limit, for only the zones that this stream writes. 0 sets no limit.',
    isZbd,
  ],
  read_unwritten: [
    SWITCH,
    'It also reads beyond the write pointers.',
    (stream) => isZbd(stream) && stream.read_percent > 0,
  ],
  reset_every: [
    COUNT,
    'After this many writes it resets the zone that it is about to write. With 0 it resets only full zones.',
    isZbd,
  ],
  reset_threshold: [
    decimal(0, 100, '%'),
    'It does so only while at least this share of its region holds data.',
    ({ reset_every }) => reset_every > 0,
  ],
  files: [whole(1, MAX_FILES), 'It works in this many files, each a region as long as its span.'],
  file_spacing: [
    BYTES,
    'How far each file starts after the one before. With 0, each lies on the next volume.',
    hasFiles,
  ],
  file_order: [choice(FILE_ORDERS), 'How the next file is chosen.', hasFiles],
  file_turn: [
    COUNT,
    'It goes to another file after this many requests. With 0 it finishes each file first.',
    hasFiles,
  ],
  open_files: [COUNT, 'It works in only this many files at a time. 0 means all.', hasFiles],
  after: [
    text(parseStreamNumbers),
    'It starts when these earlier streams of its phase have ended, such as 1 or 1,3.',
  ],
  ends_phase: [SWITCH, 'When it ends, the other streams of its phase stop too.'],
  flow: [
    COUNT,
    'Streams with a flow wait for each other. One with 3 sends three requests for each of one with 1.',
  ],
  flow_group: [COUNT, 'Only streams with the same number here wait for each other.', ({ flow }) => flow > 0],
  list: [
    text(parseList, '', LONGEST_LIST),
    'It sends just these requests, in place of a pattern. “w 0 8k; f; r 0 4k at 2s” writes, flushes, and reads after 2 seconds.',
  ],
};

export const EXTRA_FIELDS = Object.fromEntries(
  Object.entries(EXTRAS).map(([name, [kind, help, applies]]) => [
    name,
    {
      ...kind,
      default: EXTRA_DEFAULTS[name as keyof StreamExtras],
      help,
      advanced: true,
      applies: (stream: StreamSettings) => applies?.(withDefaults(stream)) ?? true,
    },
  ]),
) as Fields<StreamExtras, StreamSettings>;
