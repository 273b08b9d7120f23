// The settings that few streams need, most of them for fio's jobs. A stream holds only those that are not at
// their defaults. Sizes are in bytes, and rates in bytes a second.

export const ZONE_MODES = ['none', 'strided', 'zbd'] as const;
export const FILE_ORDERS = ['in-turn', 'random'] as const;
export const ARRIVALS = ['even', 'poisson'] as const;

/** These change what a stream sends. With any of them it plays in passes. */
const REQUEST_EXTRAS = {
  passes: 0,
  least_bytes: '0',
  gap: 0,
  gap_wraps: false,
  run_length: 1,
  run_repeats: false,
  random_percent: 100,
  unaligned: false,
  discard_first: false,
  verify: false,
  verify_every: 0,
  verify_batch: 0,
  files: 1,
  file_spacing: 0,
  file_order: 'in-turn' as (typeof FILE_ORDERS)[number],
  file_turn: 1,
  open_files: 0,
  zone_mode: 'none' as (typeof ZONE_MODES)[number],
  zone_size: 0,
  zone_capacity: 0,
  zone_bytes: 0,
  zone_skip: '0',
  open_zones: 0,
  own_open_zones: 0,
  read_unwritten: false,
  reset_threshold: 0,
  reset_every: 0,
  read_rate: 0,
  write_rate: 0,
  discard_rate: 0,
  arrivals: 'even' as (typeof ARRIVALS)[number],
  list: '',
};

/** These change only when it may send, among the other streams of its phase. */
const TURN_EXTRAS = { after: '', flow: 0, flow_group: 0, ends_phase: false };

export const EXTRA_DEFAULTS = { ...REQUEST_EXTRAS, ...TURN_EXTRAS };
export type StreamExtras = typeof EXTRA_DEFAULTS;

export function playsInPasses(stream: Partial<StreamExtras>): boolean {
  return Object.entries(REQUEST_EXTRAS).some(
    ([name, value]) => (stream[name as keyof StreamExtras] ?? value) !== value,
  );
}
