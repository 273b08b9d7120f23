// QuickJS, with limits on time and memory. It has no page, storage, network or clock: the only things that
// reach out of it are two functions that return a number and a word.

import variant from '@jitl/quickjs-wasmfile-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
} from 'quickjs-emscripten-core';
import { formatBytes, MIB } from '../../core/base/units.ts';
import { PolicyError } from '../../core/policy/policy.ts';
import GUEST from './guest.js?raw';

const PAGE_BYTES = 65536;
const MEMORY_BYTES = 128 * MIB;
const STACK_BYTES = 96 * 1024;
/** QuickJS reports after every 10,000 calls and turns of a loop. Counting those gives the same limit on any machine. */
const BASE_TICKS = 1000;
const ITEMS_A_TICK = 40;
/** For a loop whose turns are few but slow. */
const LONGEST_CALL_MS = 5000;
const FILE_NAME = 'policy.js';

export const TOO_LONG = 'it takes too long; is there an endless loop?';

export interface Call {
  /** Named in an error, and blamed if no line of the policy is to blame. */
  line: number;
  /** How many buckets or bands it is about. */
  items: number;
  random(): number;
  obstacle(id: number): string | null;
}

export type Argument = QuickJSHandle | number | string | ArrayBuffer;

const IDLE: Call = {
  line: 1,
  items: 0,
  random() {
    throw new Error('random numbers are there only in replace, clean and place');
  },
  obstacle: () => null,
};

export class Sandbox {
  /** The host's own stack ran out inside it, which leaves its memory in doubt. */
  isBroken = false;
  private call = IDLE;
  private ticksLeft = Infinity;
  private deadlineMs = 0;
  private readonly guest: Record<'play' | 'place' | 'describe', QuickJSHandle>;

  private constructor(private readonly context: QuickJSContext) {
    context.runtime.setMaxStackSize(STACK_BYTES);
    context.runtime.setInterruptHandler(
      () =>
        --this.ticksLeft < 0 || performance.now() > (this.deadlineMs ||= performance.now() + LONGEST_CALL_MS),
    );
    context.setProp(
      context.global,
      'hostRandom',
      context.newFunction('random', () => context.newNumber(this.call.random())),
    );
    context.setProp(
      context.global,
      'hostObstacle',
      context.newFunction('obstacle', (id) =>
        context.newString(this.call.obstacle(context.getNumber(id)) ?? ''),
      ),
    );
    const guest = context.unwrapResult(context.evalCode(GUEST, 'guest.js'));
    this.guest = {
      play: context.getProp(guest, 'play'),
      place: context.getProp(guest, 'place'),
      describe: context.getProp(guest, 'describe'),
    };
  }

  static async open(): Promise<Sandbox> {
    // QuickJS's own limit does not see the sizes of blocks under WebAssembly, so the memory itself is capped.
    const wasmMemory = new WebAssembly.Memory({
      initial: (16 * MIB) / PAGE_BYTES,
      maximum: MEMORY_BYTES / PAGE_BYTES,
    });
    return new Sandbox(
      (await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory }))).newContext(),
    );
  }

  private errorOf(thrown: QuickJSHandle): PolicyError {
    const isInterrupted = this.ticksLeft < 0 || (this.deadlineMs > 0 && performance.now() > this.deadlineMs);
    [this.ticksLeft, this.deadlineMs] = [BASE_TICKS, 0];
    const error: unknown = thrown.consume((handle) => this.context.dump(handle) as unknown);
    const { name, message, stack } = (typeof error === 'object' && error !== null ? error : {}) as Record<
      string,
      unknown
    >;
    const line = Number(/policy\.js:(\d+)/.exec(String(stack))?.[1] ?? this.call.line);
    const cause = isInterrupted
      ? TOO_LONG
      : message === 'out of memory' || error === null
        ? `it needs more than ${formatBytes(MEMORY_BYTES)} of memory`
        : typeof message === 'string'
          ? `${name === 'RangeError' || name === 'Error' ? '' : `${String(name)}: `}${message}`
          : `it threw ${JSON.stringify(error)}`;
    return new PolicyError(cause.slice(0, 300), line);
  }

  private limited(call: Call, work: () => ReturnType<QuickJSContext['evalCode']>): QuickJSHandle {
    [this.call, this.ticksLeft, this.deadlineMs] = [call, BASE_TICKS + call.items / ITEMS_A_TICK, 0];
    try {
      const result = work();
      if (result.error) throw this.errorOf(result.error);
      return result.value;
    } catch (error) {
      if (error instanceof PolicyError) throw error;
      this.isBroken = true;
      throw new PolicyError('it nests calls or data too deeply', call.line);
    }
  }

  evaluate(code: string): QuickJSHandle {
    return this.limited(IDLE, () => this.context.evalCode(code, FILE_NAME, { type: 'global', strict: true }));
  }

  /** Calls a function of guest.js. Whatever it returns that is no number or text comes back as NaN. */
  run(name: keyof Sandbox['guest'], args: Argument[], call: Call = IDLE): number | string {
    const { context } = this;
    const made: QuickJSHandle[] = [];
    const own = (handle: QuickJSHandle): QuickJSHandle => made[made.push(handle) - 1];
    try {
      const handles = args.map((arg) =>
        typeof arg === 'number'
          ? own(context.newNumber(arg))
          : typeof arg === 'string'
            ? own(context.newString(arg))
            : arg instanceof ArrayBuffer
              ? own(context.newArrayBuffer(arg))
              : arg,
      );
      const result = own(
        this.limited(call, () => context.callFunction(this.guest[name], context.undefined, handles)),
      );
      const type = context.typeof(result);
      return type === 'number'
        ? context.getNumber(result)
        : type === 'string'
          ? context.getString(result)
          : NaN;
    } finally {
      for (const handle of this.isBroken ? [] : made) handle.dispose();
    }
  }
}
