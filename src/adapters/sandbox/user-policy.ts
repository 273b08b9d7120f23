// A user's module as a Policy.

import {
  HOOK_NAMES,
  type HookName,
  type ParameterValues,
  type Policy,
  type PolicyArray,
  type PolicyParameter,
  type PolicyPart,
} from '../../core/base/policy-interface.ts';
import { PolicyError, type PolicyCompiler } from '../../core/policy/policy.ts';
import { arraysOf, parametersOf } from './declarations.ts';
import { factWriterOf, HookCall, type Given, type Hook } from './hook-call.ts';
import { HOOK_SPECS } from './hook-specs.ts';
import { hooksOfModule, placementOf, type Answer, type Caller } from './hooks.ts';
import { lineOf, Modules, type Module } from './modules.ts';
import type { Picks } from './picks.ts';
import { Slot, Status } from './protocol.ts';
import { Sandbox } from './sandbox.ts';
import { exportWarnings, stateWarnings } from './warnings.ts';

/** What `describe` in the guest gives. */
type Description = { types: Record<string, string> } & Record<
  'streams' | 'cleanerStreams' | 'parameters' | 'arrays',
  unknown
>;

class UserModule implements Caller {
  private readonly names: HookName[];
  private readonly parameters: PolicyParameter[];
  private readonly arrays: PolicyArray[];
  private readonly hooks: Partial<Record<HookName, Hook>> = {};
  private readonly module: Module;

  constructor(
    private readonly modules: Modules,
    private readonly source: string,
    private readonly described: Description,
    values: ParameterValues,
  ) {
    this.names = HOOK_NAMES.filter((name) => described.types[name] === 'function');
    if (this.names.length === 0) {
      const [hint] = exportWarnings(source, described.types);
      throw new PolicyError(
        `it exports no function that the simulator calls, such as replace, clean or place${hint ? `: ${hint.reason}` : ''}`,
        hint?.line ?? 1,
      );
    }
    this.parameters = parametersOf(described.parameters, (cause) => this.fail('parameters', cause));
    this.arrays = arraysOf(described.arrays, (cause) => this.fail('arrays', cause));
    const defaults = Object.fromEntries(this.parameters.map(({ name, default: value }) => [name, value]));
    this.module = {
      source,
      setup: {
        specs: this.names.map((name) => HOOK_SPECS[name]),
        parameters: { ...defaults, ...values },
        arrays: this.arrays.map(({ name }) => name),
      },
    };
  }

  private readonly lineOf = (name: string): number =>
    lineOf(this.source, new RegExp(`export\\s+\\w+\\s+${name}\\b`));

  fail(name: string, cause: string): never {
    throw new PolicyError(cause, this.lineOf(name));
  }

  private hookOf(name: HookName): Hook {
    const [spec, parameters] = [HOOK_SPECS[name], this.parameters.map((parameter) => parameter.name)];
    return { spec, line: this.lineOf(name), arrays: this.arrays, parameters, writeFacts: factWriterOf(spec) };
  }

  call(name: HookName, given: object, part: PolicyPart, items: number = 0, picks?: Picks): Answer {
    const hook = (this.hooks[name] ??= this.hookOf(name));
    const call = new HookCall(hook, given as Given, part, items, picks ?? null);
    let box: Float64Array;
    try {
      box = this.modules.call(this.module, name, call);
    } catch (error) {
      call.speak();
      throw error;
    }
    const answer =
      box[Slot.Outcome] === Status.ReturnedWord ? hook.spec.answers?.[box[Slot.Result]] : box[Slot.Result];
    call.end();
    return call.misfit === undefined ? (answer ?? NaN) : { misfit: call.misfit };
  }

  /** Whether, on made-up input, it would choose otherwise if its top-level variables lasted. */
  private isStateful(hook: HookName): boolean {
    try {
      return HOOK_SPECS[hook].isOpen && this.modules.ask(this.source, 'isStateful', hook) === 'yes';
    } catch (error) {
      // A failure on made-up input says nothing about a real run.
      if (error instanceof PolicyError) return false;
      throw error;
    }
  }

  policy(): Policy {
    const { modules, source, described, names, parameters, arrays } = this;
    const hooks = Object.entries(hooksOfModule(this)).filter(([name]) => names.includes(name as HookName));
    return {
      ...Object.fromEntries(hooks),
      ...(names.includes('place') && {
        placement: placementOf(this, described.streams, described.cleanerStreams),
      }),
      parameters,
      arrays,
      withParameters: (values) => new UserModule(modules, source, described, values).policy(),
      lineOf: this.lineOf,
      warnings: () =>
        [
          ...exportWarnings(source, described.types),
          ...stateWarnings(source, names, (hook) => this.isStateful(hook)),
        ].sort((a, b) => a.line - b.line),
    };
  }
}

export interface Compiler extends PolicyCompiler {
  /** Resolves once a sandbox that has crashed is replaced. */
  renew(): Promise<void>;
}

export async function createCompiler(): Promise<Compiler> {
  const modules = new Modules(await Sandbox.open());
  function compile(text: string): Policy {
    const source = text.replace(/\r\n?/g, '\n');
    return new UserModule(
      modules,
      source,
      JSON.parse(modules.ask(source, 'describe')) as Description,
      {},
    ).policy();
  }
  return Object.assign(compile, { renew: () => modules.renew() });
}
