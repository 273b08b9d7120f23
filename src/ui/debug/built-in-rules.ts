// How each built-in policy decides, in a sentence under its table. A key is a hook, and the start of a policy's name.

const RULES: Record<string, string> = {
  'replace lru': 'The lowest scores go first: buckets that are old, or hold little.',
  'replace fifo': 'A hand goes round the buckets. A score is how far ahead of it a bucket lies.',
  'clean greedy': 'A score is the live blocks, and the lowest goes first.',
  'clean fifo': 'A score is the band’s age, and the highest goes first.',
  'clean cost-benefit':
    'A score is the space that is freed, times the age, over the cost. The highest goes first.',
  'writeback Linux’s sweep':
    'It goes along the disk and takes all the dirty data that it meets. A score is how many bands ahead a band lies.',
  'writeback Linux’s rule': 'It takes the stripes that are dirty from end to end before anything else.',
  'admit Linux':
    'It caches everything unless it has a bypassReason, such as a long sequential run. The cache’s mode and cutoffs say whether a write stays dirty.',
  'steer Linux':
    'Data that continues a bucket’s last write joins it. Other data goes to the bucket of its task.',
  'merge oldest first':
    'Only the band with the oldest write frees space in the log. A score is that write’s age.',
  'schedule arrival': 'The command that came first is served first.',
  'schedule elevator':
    'A score is how many sectors ahead of the head a command lies, and the lowest goes first.',
  'schedule nearest':
    'A score is the microseconds to reach a command, less a little for its waiting. The lowest goes first.',
  'place single': 'All blocks go to one stream.',
  'place separate': 'The host’s writes go to stream 0, and the cleaner’s to stream 1.',
  'place hot-cold': 'A block whose age is under half the volume’s blocks is hot, and goes to stream 0.',
  'place sepbit':
    'It holds the block’s age against bandLifetime, and keeps moved blocks apart from the host’s.',
  'place a stream for each writer': 'Each process or volume that writes has a stream of its own.',
};

export function ruleOfPolicy(hook: string, policy: string): string | undefined {
  return Object.entries(RULES).find(([key]) => `${hook} ${policy}`.startsWith(key))?.[1];
}
