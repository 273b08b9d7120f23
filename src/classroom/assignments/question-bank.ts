// Ready-made questions, which a teacher can take as they are or change. Each states every rule that it needs.

import type { Answer, Question, Range } from './format.ts';

export interface ReadyQuestion extends Pick<Question, 'text' | 'numbers'>, Answer {
  title: string;
}

const range = (from: number, to: number, step: number = 1): Range => ({ from, to, step });

export const QUESTION_BANK = {
  amplification: {
    title: 'Write amplification from live blocks',
    text: 'A band holds {blocks} blocks. Each band that the cleaner takes still has {live} live blocks, which it must copy. The rest of the band is then free for new data. How many blocks are written in all, for each block of new data? Give two decimal places.',
    numbers: { blocks: range(200, 320, 8), live: range(60, 180) },
    formula: 'blocks / (blocks - live)',
    tolerancePercent: 1,
  },
  spare: {
    title: 'How much a disk can offer',
    text: 'A disk has {bands} bands of {size} MiB each. It keeps {percent}% of all that space spare for its cleaner. How many MiB can it offer to its user?',
    numbers: { bands: range(400, 2000, 100), size: range(16, 64, 4), percent: range(7, 28) },
    formula: 'bands * size * (100 - percent) / 100',
    tolerancePercent: 0.1,
  },
  randomReads: {
    title: 'Random reads in a second',
    text: 'A disk turns {rpm} times a minute. For each read, its head first moves for {seek} ms, and then waits half a turn for the data to come round. Reading the data takes no time. How many reads does the disk serve in a second? Give one decimal place.',
    numbers: { rpm: range(5400, 15000, 600), seek: range(4, 12, 0.5) },
    formula: '1000 / (seek + 30000 / rpm)',
    tolerancePercent: 1,
  },
  cliff: {
    title: 'When the persistent cache is full',
    text: 'A drive’s persistent cache can hold {entries} writes, and is empty. The drive is sent {rate} writes a second, while its cleaner removes {cleaned} a second. After how many seconds is the cache full?',
    numbers: { entries: range(12000, 30000, 500), rate: range(120, 200, 5), cleaned: range(10, 60, 5) },
    formula: 'entries / (rate - cleaned)',
    tolerancePercent: 1,
  },
  meanRead: {
    title: 'The mean time of a read',
    text: 'A cache serves {hits}% of all reads, in {fast} ms each. The other reads go to the disk, and take {slow} ms each. How many milliseconds does a read take on average? Give two decimal places.',
    numbers: { hits: range(55, 90), fast: range(0.1, 0.4, 0.05), slow: range(8, 16) },
    formula: '(hits * fast + (100 - hits) * slow) / 100',
    tolerancePercent: 1,
  },
  hotBlock: {
    title: 'How long a hot block lives',
    text: 'A volume has {hot} hot blocks. Together they get {share}% of all writes, and each is as likely to be written as any other. On average, how many writes does the volume get from one write of a hot block to the next write of that same block?',
    numbers: { hot: range(300, 900, 10), share: range(60, 95) },
    formula: 'hot * 100 / share',
    tolerancePercent: 1,
  },
} satisfies Record<string, ReadyQuestion>;
