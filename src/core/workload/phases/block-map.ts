// Which blocks a random pass has taken. Only words with a taken block are kept, so a huge disk costs nothing.

export type BlockMap = Map<number, number>;

const WORD = 32;

export function takeBlocks(map: BlockMap, first: number, count: number): void {
  for (let block = first; block < first + count;) {
    const [word, bit] = [Math.floor(block / WORD), block % WORD];
    const bits = Math.min(WORD - bit, first + count - block);
    map.set(word, (map.get(word) ?? 0) | ((-1 >>> (WORD - bits)) << bit));
    block += bits;
  }
}

/** The first block from `start` on that is taken, or else free. It is `end` if there is none before that. */
function firstThatIs(isTaken: boolean, map: BlockMap, start: number, end: number): number {
  for (let block = start; block < end; block += WORD - (block % WORD)) {
    const word = map.get(Math.floor(block / WORD)) ?? 0;
    const bits = (isTaken ? word : ~word) >>> (block % WORD);
    if (bits !== 0) return Math.min(end, block + WORD - 1 - Math.clz32(bits & -bits));
  }
  return end;
}

/** The first free block from this one on, going round the end. Null if all are taken. */
export function nextFreeBlock(map: BlockMap, block: number, blocks: number): number | null {
  const later = firstThatIs(false, map, block, blocks);
  if (later < blocks) return later;
  const earlier = firstThatIs(false, map, 0, block);
  return earlier < block ? earlier : null;
}

/** How many blocks in a row are free from this one on, up to the most. */
export function freeRun(map: BlockMap, first: number, most: number): number {
  return firstThatIs(true, map, first, first + most) - first;
}
