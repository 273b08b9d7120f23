// The way into and out of QuickJS for calls of hooks. The library's own way costs some microseconds for each call, which
// is more than the simulator needs for a whole request. So this goes to the library's C interface, and passes numbers in memory.

import variant from '@jitl/quickjs-wasmfile-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  StaticLifetime,
  type EitherFFI,
  type JSContextPointer,
  type JSValueConstPointerPointer,
  type JSValuePointer,
  type OwnedHeapCharPointer,
  type QuickJSContext,
  type QuickJSEmscriptenModule,
  type QuickJSHandle,
} from 'quickjs-emscripten-core';
import { IllegalChoice } from '../../core/policy/policy.ts';
import { BOX_SLOTS, Json, Numbers, Op, Slot, Status } from './protocol.ts';

const NOTHING = 0 as JSValuePointer;

export class Bridge {
  /** Answers the guest's requests. */
  serve: (box: Float64Array, json: string) => unknown = () => undefined;
  /** What `serve` threw, if that was no fault of the policy's. It cannot be thrown through QuickJS. */
  fault: Error | null = null;
  readonly boxHandle: QuickJSHandle;
  private readonly pointer: JSContextPointer;
  private readonly boxAt: number;
  private view = new Float64Array(0);

  private constructor(
    readonly context: QuickJSContext,
    private readonly ffi: EitherFFI,
    private readonly module: QuickJSEmscriptenModule,
    private readonly memory: WebAssembly.Memory,
  ) {
    this.pointer = context['ctx'].value;
    this.boxAt = this.allocate(8 * BOX_SLOTS);
    this.boxHandle = this.handleOf(ffi.QTS_NewArrayBuffer(this.pointer, this.boxAt as never, 8 * BOX_SLOTS));
    // The guest is given only one function, so every call that comes out is a call of that.
    context.setProp(
      context.global,
      'host',
      context.newFunction('host', () => undefined),
    );
    module.callbacks.callFunction = (_asyncify, _context, _this, _count, args) => this.answer(args);
  }

  static async open(memory: WebAssembly.Memory): Promise<Bridge> {
    const loaded = await newVariant(variant, { wasmMemory: memory }).importModuleLoader();
    const module = await (loaded as () => Promise<QuickJSEmscriptenModule>)();
    const quickJs = await newQuickJSWASMModuleFromVariant({
      ...variant,
      importModuleLoader: () => Promise.resolve(() => Promise.resolve(module)),
    });
    return new Bridge(quickJs.newContext(), quickJs.getFFI(), module, memory);
  }

  /** A view of the memory is emptied when that grows. */
  get box(): Float64Array {
    if (this.view.length === 0) this.view = new Float64Array(this.memory.buffer, this.boxAt, BOX_SLOTS);
    return this.view;
  }

  private handleOf(value: JSValuePointer): QuickJSHandle {
    return new StaticLifetime(value, this.context.runtime);
  }

  private allocate(bytes: number): number {
    const at = this.module._malloc(Math.max(8, bytes));
    if (at === 0) throw new Error('out of memory');
    return at;
  }

  /** Where so many bytes would go. The more is in use, the further up that is. */
  firstRoomFor(bytes: number): number {
    const at = this.module._malloc(bytes);
    this.module._free(at);
    return at || Infinity;
  }

  private textAt(args: number): string {
    const { ffi, pointer } = this;
    const chars = ffi.QTS_GetString(pointer, ffi.QTS_ArgvGetJSValueConstPointer(args as never, 0));
    if (chars === 0) throw new Error('out of memory');
    const text = this.module.UTF8ToString(chars);
    ffi.QTS_FreeCString(pointer, chars);
    return text;
  }

  private newText(text: string): JSValuePointer {
    const bytes = this.module.lengthBytesUTF8(text) + 1;
    const at = this.allocate(bytes) as OwnedHeapCharPointer;
    this.module.stringToUTF8(text, at, bytes);
    const value = this.ffi.QTS_NewString(this.pointer, at);
    this.module._free(at);
    return value;
  }

  private newBuffer({ type, values }: Numbers): JSValuePointer {
    const bytes = values.length * type.BYTES_PER_ELEMENT;
    const at = this.allocate(bytes);
    new type(this.memory.buffer, at, values.length).set(values);
    return this.ffi.QTS_NewArrayBuffer(this.pointer, at as never, bytes);
  }

  private reply(outcome: number, value: JSValuePointer): JSValuePointer {
    this.box[Slot.Outcome] = outcome;
    return value;
  }

  private attempt(args: number): JSValuePointer {
    try {
      const json = this.box[Slot.Request] >= Op.Store ? this.textAt(args) : '';
      const result = this.serve(this.box, json);
      if (typeof result === 'number')
        return ((this.box[Slot.Result] = result), this.reply(Status.Number, NOTHING));
      if (result === undefined) return this.reply(Status.Value, NOTHING);
      if (result instanceof Numbers) return this.reply(Status.Value, this.newBuffer(result));
      return this.reply(
        Status.Json,
        this.newText(result instanceof Json ? result.text : JSON.stringify(result)),
      );
    } catch (error) {
      if (error instanceof IllegalChoice) return this.reply(Status.Refused, this.newText(error.message));
      throw error;
    }
  }

  private answer(args: number): JSValuePointer {
    try {
      return this.attempt(args);
    } catch (error) {
      this.fault ??= error as Error;
      return this.reply(Status.Refused, NOTHING);
    }
  }

  /** Calls a function of the guest's that takes nothing. Returns what it threw, or null. */
  call(guest: QuickJSHandle): QuickJSHandle | null {
    const { ffi, pointer } = this;
    // Its `this` does not matter.
    const result = ffi.QTS_Call(pointer, guest.value, guest.value, 0, 0 as JSValueConstPointerPointer);
    if (this.box[Slot.Outcome] >= Status.Returned) return null;
    return this.handleOf(ffi.QTS_ResolveException(pointer, result));
  }
}
