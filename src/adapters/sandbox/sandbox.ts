// QuickJS, with limits on time and memory. It has no page, storage, network or clock: the only thing that
// reaches out of it is one function, which is answered by the call in hand.
//
// No handle is ever disposed of. The memory is put back instead, which also undoes whatever a failure has left.

import type { QuickJSContext, QuickJSHandle } from 'quickjs-emscripten-core';
import { formatBytes, KIB, MIB } from '../../core/base/units.ts';
import { IllegalChoice, PolicyError } from '../../core/policy/policy.ts';
import { Bridge } from './bridge.ts';
import CALLS from './guest/calls.js?raw';
import EXTREMES from './guest/extremes.js?raw';
import LIMITS from './guest/limits.js?raw';
import REQUESTS from './guest/requests.js?raw';
import TRY_OUT from './guest/try-out.js?raw';
import VALUES from './guest/values.js?raw';
import { MEMORY_BYTES, SandboxMemory, type MemoryCopy } from './memory.ts';
import { policyMeter } from './meter.ts';
import { Op, Slot, Status, type Call } from './protocol.ts';

const GUEST = `(buffer) => {
  'use strict';
  const [box, { Op, Slot, Status }] = [new Float64Array(buffer), ${JSON.stringify({ Op, Slot, Status })}];
  ${[LIMITS, VALUES, TRY_OUT, REQUESTS, EXTREMES, CALLS].join('\n')}
  return entries;
}`;

const STACK_BYTES = 96 * KIB;
/** Of the 5 MiB that QuickJS is built with. */
const MOST_STACK_BYTES = 4 * MIB;
/** QuickJS reports after every 10,000 calls and turns of a loop. Counting those gives the same limit on any machine. */
const BASE_TICKS = 1000;
const ITEMS_A_TICK = 40;
/** For a loop whose turns are few but slow. */
const BASE_MS = 5000;
const ITEMS_A_MS = 50;
/** Putting the memory back takes longer than a light call, so it is left as it is until there is this much garbage. */
const MOST_GARBAGE_BYTES = MIB;
const LIGHT_CALLS_BETWEEN_LOOKS = 16;
const FILE_NAME = 'policy.js';

export const TOO_LONG = 'it takes too long; is there an endless loop?';
const TOO_LARGE = `it needs more than ${formatBytes(MEMORY_BYTES)} of memory`;

/** A module, and the memory as it was just after that was compiled. */
export interface Compiled {
  module: QuickJSHandle;
  /** The guest's function for each hook, if it has been prepared. */
  hooks: Record<string, QuickJSHandle>;
  memory: MemoryCopy;
}

const IDLE: Call = {
  line: 1,
  items: 0,
  isLight: false,
  hint: null,
  begin() {},
  serve() {
    throw new IllegalChoice('random numbers are there only in hooks, and not at the top level');
  },
};

/** When the host's own stack runs out, Firefox throws an InternalError and the others a RangeError. */
function isTooDeep(error: unknown): boolean {
  return error instanceof Error && /call stack|recursion/i.test(error.message);
}

export class Sandbox {
  /** How often a call was torn down from outside. Each time it loses the part of its stack that was in use. */
  crashes = 0;
  private call = IDLE;
  private ticksLeft = Infinity;
  /** Null until QuickJS first reports in this call. Most calls end before that. */
  private deadlineMs: number | null = Infinity;
  private isInterrupted = false;
  private current: Compiled | null = null;
  /** Since the memory was put back. */
  private lightCalls = 0;
  private readonly context: QuickJSContext;
  private readonly guest: QuickJSHandle;
  private readonly empty: MemoryCopy;

  private constructor(
    private readonly bridge: Bridge,
    private readonly memory: SandboxMemory,
  ) {
    const context = (this.context = bridge.context);
    context.runtime.setMaxStackSize(STACK_BYTES);
    context.runtime.setInterruptHandler(() => {
      this.ticksLeft--;
      // Compiling is not counted, because a module may have been compiled already.
      if (this.call !== IDLE) policyMeter.ticks++;
      return (this.isInterrupted = this.isLate);
    });
    bridge.serve = (box, json) =>
      box[Slot.Request] === Op.IsLate ? Number(this.isLate) : this.call.serve(box, json);
    const start = context.unwrapResult(context.evalCode(GUEST, 'guest.js'));
    this.guest = context.unwrapResult(context.callFunction(start, context.undefined, bridge.boxHandle));
    this.empty = memory.copy();
  }

  static async open(): Promise<Sandbox> {
    const memory = new SandboxMemory();
    return new Sandbox(await Bridge.open(memory.wasm), memory);
  }

  private get isLate(): boolean {
    const nowMs = performance.now();
    return this.ticksLeft < 0 || nowMs > (this.deadlineMs ??= nowMs + BASE_MS + this.call.items / ITEMS_A_MS);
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
    const hint = name === 'TypeError' && this.call.hint ? ` (${this.call.hint})` : '';
    return new PolicyError(cause.slice(0, 300) + hint, line);
  }

  private valueOf(result: ReturnType<QuickJSContext['evalCode']>): QuickJSHandle {
    if (result.error) throw this.errorOf(result.error);
    return result.value;
  }

  private limit(call: Call): void {
    this.call = call;
    this.isInterrupted = false;
    this.ticksLeft = BASE_TICKS + call.items / ITEMS_A_TICK;
    this.deadlineMs = this.bridge.fault = null;
  }

  /** Whatever fails in QuickJS becomes a PolicyError. A fault of the simulator's, met while answering the guest, stays what it is. */
  private failureOf(error: unknown): Error {
    const { fault } = this.bridge;
    this.current = null;
    if (fault?.message === 'out of memory') return new PolicyError(TOO_LARGE, this.call.line);
    if (fault && !this.memory.isFull && !isTooDeep(fault)) return fault;
    if (error instanceof PolicyError) return error;
    if (error !== fault) this.crashes++;
    return new PolicyError(
      this.memory.isFull
        ? TOO_LARGE
        : isTooDeep(error)
          ? 'it nests calls or data too deeply'
          : 'it crashed the JavaScript engine that runs policies; try writing it another way',
      this.call.line,
    );
  }

  private limited<T>(work: () => T): T {
    this.limit(IDLE);
    this.current = null;
    try {
      return work();
    } catch (error) {
      throw this.failureOf(error);
    }
  }

  private callGuest(name: string, module: QuickJSHandle, text: string): QuickJSHandle {
    const { context } = this;
    return this.valueOf(
      context.callFunction(
        context.getProp(this.guest, name),
        context.undefined,
        module,
        context.newString(text),
      ),
    );
  }

  /** `code` is an expression that gives a function. With a `setup` for the guest, its `hooks` can then be called. */
  compile(code: string, setup: string | null = null, hooks: string[] = []): Compiled {
    const { context } = this;
    return this.limited(() => {
      this.restore(this.empty, true);
      const module = this.valueOf(context.evalCode(code, FILE_NAME, { type: 'global', strict: true }));
      const prepared = setup === null ? module : this.callGuest('prepare', module, setup);
      const handles = Object.fromEntries(hooks.map((name) => [name, context.getProp(prepared, name)]));
      return { module, hooks: handles, memory: this.memory.copy() };
    });
  }

  /** Calls a function of the guest's that says something about a module. */
  ask(name: 'describe' | 'isStateful', compiled: Compiled, argument: string): string {
    return this.limited(() => {
      this.restore(compiled.memory);
      return this.context.getString(this.callGuest(name, compiled.module, argument));
    });
  }

  private attempt(compiled: Compiled, hook: string, call: Call): Float64Array {
    const { bridge } = this;
    this.limit(call);
    if (this.current !== compiled) {
      this.restore(compiled.memory);
      this.current = compiled;
      this.lightCalls = 0;
    }
    bridge.box[Slot.Outcome] = Status.Number;
    call.begin(bridge.box);
    try {
      const thrown = bridge.call(compiled.hooks[hook]);
      if (thrown) throw this.errorOf(thrown);
      if (bridge.fault) throw bridge.fault;
      return bridge.box;
    } catch (error) {
      throw this.failureOf(error);
    }
  }

  private isLittered({ memory }: Compiled): boolean {
    if (++this.lightCalls % LIGHT_CALLS_BETWEEN_LOOKS !== 0) return false;
    return this.bridge.firstRoomFor(MOST_GARBAGE_BYTES) > this.memory.endOf(memory) + MOST_GARBAGE_BYTES;
  }

  /** Returns the box, which has the hook's answer until the next call. */
  run(compiled: Compiled, hook: string, call: Call): Float64Array {
    if (call.isLight && this.current === compiled && !this.isLittered(compiled)) {
      // If the memory runs out, the garbage of the calls before may be to blame, so it is tried again without that.
      try {
        const box = this.attempt(compiled, hook, call);
        if (!this.memory.isFull) return box;
      } catch (error) {
        if (!this.memory.isFull) throw error;
      }
    }
    this.current = null;
    return this.attempt(compiled, hook, call);
  }
}
