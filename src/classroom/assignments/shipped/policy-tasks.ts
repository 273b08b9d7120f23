// The shipped assignments that are solved by writing a policy.

import { goal, smallLog, type Shipped } from './shipped-task.ts';

const HOT_AND_COLD = { pattern: 'hot-cold', hot_request_percent: 90 };

const OLDEST_BAND = `// The disk calls this whenever it needs a free band.
// round.candidates        the full bands, oldest first
// round.liveBlocks[band]  the blocks that would be copied
// round.blocksPerBand     the size of a band
// round.filledAt[band]    when the band was filled
// round.now               the time now, in blocks written
export function clean(round) {
  // This takes the oldest band. Can you choose better?
  round.take(round.candidates[0]);
}
`;

const COST_AND_BENEFIT = `// Space that is freed in an old band stays free for long.
// So weigh it by the band's age, against the cost of
// reading the band and writing its live blocks.
export function clean(round) {
  let [best, bestScore] = [-1, -1];
  for (const band of round.candidates) {
    const live = round.liveBlocks[band] / round.blocksPerBand;
    const age = round.now - round.filledAt[band] + 1;
    const score = ((1 - live) * age) / (1 + live);
    round.explain(band, score, { live, age });
    if (score > bestScore) [best, bestScore] = [band, score];
  }
  round.take(best);
}
`;

const ONE_STREAM = `// Each stream fills bands of its own. Name yours here.
export const streams = ['everything'];

// The disk calls this for each block that it writes.
// Return the number of a stream, counting from 0.
// block.age           the blocks written since this one
//                     was last written; Infinity at first
// block.fromStream    -1 for new data, or else the stream
//                     that the cleaner is moving it from
// block.volumeBlocks  how many blocks the volume has
// block.number        its place in the volume
export function place(block) {
  return 0;
}
`;

const BY_AGE = `// A block that was written a short while ago will most
// likely be written again soon.
export const streams = ['hot', 'warm', 'cold'];

export function place(block) {
  if (block.age < block.volumeBlocks / 16) return 0;
  return block.age < block.volumeBlocks ? 1 : 2;
}
`;

const LOG_IN_BRIEF =
  'This shingled disk writes each new version of a block at the next free place, and the old version becomes dead. To get free space back, a cleaner picks a band (a group of tracks), copies the blocks that are still live, and reuses the band. Write amplification measures that extra work: 3 means that the disk writes three blocks for each one that you send.';

const CLEANER: Shipped = {
  name: 'write-a-cleaner',
  title: 'Which band should be cleaned next?',
  summary: 'Write a first policy, in about ten lines of JavaScript.',
  task: [
    LOG_IN_BRIEF,
    'A policy is a small JavaScript function that makes one decision for the disk. Yours is `clean`, and it chooses the band. It starts by taking the oldest one, however much is live in it. First make it take the band that costs the least to clean.',
    'Then do better. A tenth of the blocks are hot: they get nine writes in ten. The rest are cold. A young band full of hot blocks will soon empty itself, while an old band will stay as it is for a long time. Which of the two is worth waiting for?',
  ],
  scenario: smallLog({ spare: 0.15, placement: 'separate' }, HOT_AND_COLD, OLDEST_BAND),
  hooks: ['clean'],
  goals: [goal(4, ['writeAmplification', 'under', '3.7']), goal(4, ['writeAmplification', 'under', '2.6'])],
  question: 'amplification',
  solution: { settings: {}, policy: COST_AND_BENEFIT },
};

const PLACEMENT: Shipped = {
  name: 'hot-and-cold',
  title: 'Keep hot and cold data apart',
  summary: 'Write a policy that guesses how long each block will live.',
  task: [
    LOG_IN_BRIEF,
    'Some blocks are hot: they are written again and again. Others are cold, and many lie in between. Now they share bands, so the cleaner copies the same cold blocks over and over. A band with only hot blocks would empty itself, and cost nothing to clean.',
    'A policy is a small JavaScript function that makes one decision for the disk. Yours is `place`. It sends each block to a stream, and each stream fills bands of its own. Put blocks that will die at about the same time into the same stream. You cannot see the future, but a block’s past is a good hint.',
  ],
  scenario: smallLog({ spare: 0.15 }, { pattern: 'zipf', zipf_theta: 1.1 }, ONE_STREAM),
  hooks: ['place'],
  goals: [goal(4, ['writeAmplification', 'under', '3.6']), goal(4, ['writeAmplification', 'under', '3.12'])],
  question: 'hotBlock',
  solution: { settings: {}, policy: BY_AGE },
};

export const POLICY_TASKS = [CLEANER, PLACEMENT];
