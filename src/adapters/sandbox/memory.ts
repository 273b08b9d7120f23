// The WebAssembly memory in which QuickJS keeps everything, with a way to put it back as it was.
//
// Under WebAssembly QuickJS cannot learn the size of a block, and counts each as a few bytes. So its own limit on
// memory does not work, and it hardly ever collects cycles, however large the arrays that they hold. Here the memory
// itself is capped, and garbage is not collected but overwritten, by a copy from before it was made.

import { KIB, MIB } from '../../core/base/units.ts';

export const MEMORY_BYTES = 128 * MIB;
const PAGE_BYTES = 64 * KIB;
/** Room for the static variables that are still zero, just below the stack. */
const MARGIN_BYTES = 16 * KIB;

/** All but the unused stack, and the unused end. */
export interface MemoryCopy {
  statics: Uint8Array;
  heap: Uint8Array;
}

export class SandboxMemory {
  readonly wasm = new WebAssembly.Memory({
    initial: (16 * MIB) / PAGE_BYTES,
    maximum: MEMORY_BYTES / PAGE_BYTES,
  });
  /** More was asked for than the cap allows, since it was last put back. */
  isFull = false;
  private unusedStack: { start: number; end: number } | null = null;

  constructor() {
    const grow = this.wasm.grow.bind(this.wasm);
    this.wasm.grow = (pages: number): number => {
      this.isFull = true;
      const before = grow(pages);
      this.isFull = false;
      return before;
    };
  }

  /** Before any policy has run, that is by far the longest run of zeros. */
  private findUnusedStack(words: Int32Array): { start: number; end: number } {
    let [start, end, from] = [0, 0, 0];
    for (let at = 0; at < words.length; at++) {
      if (words[at] === 0) continue;
      if (at - from > end - start) [start, end] = [from, at];
      from = at + 1;
    }
    return { start: 4 * start + MARGIN_BYTES, end: 4 * end };
  }

  /** Only between calls. */
  copy(): MemoryCopy {
    const [bytes, words] = [new Uint8Array(this.wasm.buffer), new Int32Array(this.wasm.buffer)];
    let used = words.length;
    while (words[used - 1] === 0) used--;
    const { start, end } = (this.unusedStack ??= this.findUnusedStack(words.subarray(0, used)));
    return { statics: bytes.slice(0, start), heap: bytes.slice(end, 4 * used) };
  }

  /** The address at which its heap ends. */
  endOf({ heap }: MemoryCopy): number {
    return (this.unusedStack?.end ?? 0) + heap.length;
  }

  /** With `clearsRest`, what lies beyond the heap is zeroed, so that the next copy finds where the heap ends. */
  restore({ statics, heap }: MemoryCopy, clearsRest: boolean = false): void {
    const [bytes, heapStart] = [new Uint8Array(this.wasm.buffer), this.unusedStack?.end ?? 0];
    bytes.set(statics);
    bytes.set(heap, heapStart);
    if (clearsRest) bytes.fill(0, heapStart + heap.length);
    this.isFull = false;
  }
}
