// Which blocks a random pass has taken. Only words with a taken block are kept, so a huge disk costs nothing.

export type BlockMap = Map<number, number>;

const WORD = 32;
const ALL = -1;

function isTaken(map: BlockMap, block: number): boolean {
  return ((map.get(Math.floor(block / WORD)) ?? 0) & (1 << (block % WORD))) !== 0;
}

export function takeBlocks(map: BlockMap, first: number, count: number): void {
  for (let block = first; block < first + count; block++) {
    const word = Math.floor(block / WORD);
    map.set(word, (map.get(word) ?? 0) | (1 << (block % WORD)));
  }
}

function freeBetween(map: BlockMap, start: number, end: number): number | null {
  for (let block = start; block < end;) {
    if (map.get(Math.floor(block / WORD)) === ALL) block += WORD - (block % WORD);
    else if (isTaken(map, block)) block++;
    else return block;
  }
  return null;
}

/** The first free block from this one on, going round the end. Null if all are taken. */
export function nextFreeBlock(map: BlockMap, block: number, blocks: number): number | null {
  return freeBetween(map, block, blocks) ?? freeBetween(map, 0, block);
}

/** How many blocks in a row are free from this one on, up to the most. */
export function freeRun(map: BlockMap, first: number, most: number): number {
  let count = 0;
  while (count < most && !isTaken(map, first + count)) count++;
  return count;
}
