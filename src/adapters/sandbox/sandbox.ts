// QuickJS, with limits on time and memory. It has no page, storage, network or clock: the only things that
// reach out of it are three functions that return a number or a word.
//
// No handle is ever disposed of. The memory is put back instead, which also undoes whatever a failure has left.

import variant from '@jitl/quickjs-wasmfile-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
} from 'quickjs-emscripten-core';
import { formatBytes, KIB, MIB } from '../../core/base/units.ts';
import { PolicyError } from '../../core/policy/policy.ts';
import GUEST from './guest.js?raw';
import { MEMORY_BYTES, SandboxMemory, type MemoryCopy } from './memory.ts';
import { policyMeter } from './meter.ts';

const STACK_BYTES = 96 * KIB;
/** Of the 5 MiB that QuickJS is built with. */
const MOST_STACK_BYTES = 4 * MIB;
/** QuickJS reports after every 10,000 calls and turns of a loop. Counting those gives the same limit on any machine. */
const BASE_TICKS = 1000;
const ITEMS_A_TICK = 40;
/** For a loop whose turns are few but slow. */
const BASE_MS = 5000;
const ITEMS_A_MS = 50;
/** Putting the memory back takes longer than a call of place, so that many of them share it. */
const PLACES_IN_A_ROW = 32;
/** An argument of up to this size always fits. */
const SMALL_BYTES = 4 * MIB;
const FILE_NAME = 'policy.js';
const GUEST_FUNCTIONS = ['play', 'place', 'describe', 'isStateful', 'reserve'] as const;

export const TOO_LONG = 'it takes too long; is there an endless loop?';
const TOO_LARGE = `it needs more than ${formatBytes(MEMORY_BYTES)} of memory`;

export type GuestFunction = (typeof GUEST_FUNCTIONS)[number];
export type Argument = number | string | ArrayBuffer;

export interface Call {
  /** Named in an error, and blamed if no line of the policy is to blame. */
  line: number;
  /** How many buckets or bands it is about. */
  items: number;
  random(): number;
  obstacle(id: number): string | null;
}

/** A function, and the memory as it was just after that was compiled. */
export interface Compiled {
  handle: QuickJSHandle;
  memory: MemoryCopy;
}

const IDLE: Call = {
  line: 1,
  items: 0,
  random() {
    throw new Error('random numbers are there only in replace, clean and place');
  },
  obstacle: () => null,
};

export class Sandbox {
  /** How often a call was torn down from outside. Each time it loses the part of its stack that was in use. */
  crashes = 0;
  private call = IDLE;
  private ticksLeft = Infinity;
  private deadlineMs = Infinity;
  private isInterrupted = false;
  private current: Compiled | null = null;
  private placesLeft = 0;
  /** The random numbers of this call, which it gets again if it is repeated. */
  private drawn: number[] = [];
  private draws = 0;
  private readonly guest: Record<GuestFunction, QuickJSHandle>;
  private readonly empty: MemoryCopy;

  private constructor(
    private readonly context: QuickJSContext,
    private readonly memory: SandboxMemory,
  ) {
    context.runtime.setMaxStackSize(STACK_BYTES);
    context.runtime.setInterruptHandler(
      () => (policyMeter.ticks++, this.ticksLeft--, (this.isInterrupted = this.isLate)),
    );
    const offer = (name: string, body: (argument: QuickJSHandle) => QuickJSHandle): void =>
      context.setProp(context.global, name, context.newFunction(name, body));
    offer('hostRandom', () => context.newNumber(this.random()));
    offer('hostObstacle', (id) => context.newString(this.call.obstacle(context.getNumber(id)) ?? ''));
    offer('hostIsLate', () => context.newNumber(Number(this.isLate)));
    const guest = context.unwrapResult(context.evalCode(GUEST, 'guest.js'));
    this.guest = Object.fromEntries(
      GUEST_FUNCTIONS.map((name) => [name, context.getProp(guest, name)]),
    ) as Sandbox['guest'];
    this.empty = memory.copy();
  }

  static async open(): Promise<Sandbox> {
    const memory = new SandboxMemory();
    const quickJs = await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory: memory.wasm }));
    return new Sandbox(quickJs.newContext(), memory);
  }

  private get isLate(): boolean {
    return this.ticksLeft < 0 || performance.now() > this.deadlineMs;
  }

  private random(): number {
    // Only place is ever repeated.
    if (this.placesLeft === 0) return this.call.random();
    return (this.drawn[this.draws++] ??= this.call.random());
  }

  private restore(copy: MemoryCopy, clearsRest: boolean = false): void {
    this.memory.restore(copy, clearsRest);
    if (this.crashes > 0)
      this.context.runtime.setMaxStackSize(Math.min((1 + this.crashes) * STACK_BYTES, MOST_STACK_BYTES));
  }

  private errorOf(thrown: QuickJSHandle): PolicyError {
    const [isInterrupted, isFull] = [this.isInterrupted, this.memory.isFull];
    this.ticksLeft = BASE_TICKS;
    const error: unknown = this.context.dump(thrown);
    const { name, message, stack } = (typeof error === 'object' && error !== null ? error : {}) as Record<
      string,
      unknown
    >;
    const line = Number(/policy\.js:(\d+)/.exec(String(stack))?.[1] ?? this.call.line);
    const cause = isInterrupted
      ? TOO_LONG
      : isFull || message === 'out of memory'
        ? TOO_LARGE
        : message === 'stack overflow'
          ? 'stack overflow: it nests calls or data too deeply; does a function call itself without end?'
          : typeof message === 'string'
            ? `${name === 'RangeError' || name === 'Error' ? '' : `${String(name)}: `}${message}`
            : `it threw ${typeof error === 'bigint' ? error : JSON.stringify(error)}`;
    return new PolicyError(cause.slice(0, 300), line);
  }

  private valueOf(result: ReturnType<QuickJSContext['evalCode']>): QuickJSHandle {
    if (result.error) throw this.errorOf(result.error);
    return result.value;
  }

  /** Everything that touches QuickJS is done in here, and can fail only with a PolicyError. */
  private limited<T>(call: Call, work: () => T): T {
    this.call = call;
    this.isInterrupted = false;
    this.ticksLeft = BASE_TICKS + call.items / ITEMS_A_TICK;
    this.deadlineMs = performance.now() + BASE_MS + call.items / ITEMS_A_MS;
    try {
      return work();
    } catch (error) {
      this.current = null;
      if (error instanceof PolicyError) throw error;
      this.crashes++;
      // When the host's own stack runs out, Firefox throws an InternalError and the others a RangeError.
      const isTooDeep = error instanceof Error && /call stack|recursion/i.test(error.message);
      throw new PolicyError(
        this.memory.isFull
          ? TOO_LARGE
          : isTooDeep
            ? 'it nests calls or data too deeply'
            : 'it crashed the JavaScript engine that runs policies; try writing it another way',
        call.line,
      );
    }
  }

  /** `code` is an expression that gives a function. */
  compile(code: string): Compiled {
    return this.limited(IDLE, () => {
      this.current = null;
      this.restore(this.empty, true);
      const handle = this.valueOf(this.context.evalCode(code, FILE_NAME, { type: 'global', strict: true }));
      return { handle, memory: this.memory.copy() };
    });
  }

  private handleOf(argument: Argument): QuickJSHandle {
    const { context } = this;
    if (typeof argument === 'number') return context.newNumber(argument);
    if (typeof argument === 'string') return context.newString(argument);
    // The library would not notice that there is no room, and would copy it over all else.
    if (argument.byteLength > SMALL_BYTES)
      this.valueOf(
        context.callFunction(this.guest.reserve, context.undefined, this.handleOf(argument.byteLength + KIB)),
      );
    return context.newArrayBuffer(argument);
  }

  private attempt(name: GuestFunction, compiled: Compiled, args: Argument[], call: Call): number | string {
    const { context } = this;
    return this.limited(call, () => {
      if (this.current !== compiled) {
        this.restore(compiled.memory);
        [this.current, this.placesLeft] = [compiled, name === 'place' ? PLACES_IN_A_ROW : 0];
      }
      this.draws = 0;
      const handles = [compiled.handle, ...args.map((argument) => this.handleOf(argument))];
      const result = this.valueOf(context.callFunction(this.guest[name], context.undefined, handles));
      return name === 'place' ? context.getNumber(result) : context.getString(result);
    });
  }

  /** Calls a function of guest.js on a module. Of those, place returns a number, and the others text. */
  run(name: GuestFunction, compiled: Compiled, args: Argument[], call: Call = IDLE): number | string {
    this.drawn = [];
    if (name === 'place' && this.current === compiled && this.placesLeft > 1) {
      this.placesLeft--;
      // If the memory runs out, the garbage of the calls before may be to blame, so it is tried again without that.
      try {
        const stream = this.attempt(name, compiled, args, call);
        if (!this.memory.isFull) return stream;
      } catch (error) {
        if (!this.memory.isFull) throw error;
      }
    }
    this.current = null;
    return this.attempt(name, compiled, args, call);
  }
}
