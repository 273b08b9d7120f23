// Users' modules in the sandbox.
//
// A module's text becomes the body of a function that is run before each call. So its top-level variables
// start afresh each time, and all that lasts is its memory and its arrays, which are part of the run's state. It also
// means that a sandbox holds nothing of value, and another can take its place.

import { HOOK_NAMES, type ParameterValues } from '../../core/base/policy-interface.ts';
import { PolicyError } from '../../core/policy/policy.ts';
import type { HookSpec } from './hook-specs.ts';
import type { Call } from './protocol.ts';
import { Sandbox, TOO_LONG, type Compiled } from './sandbox.ts';
import { isSteady } from './steady.ts';

export const EXPORTS = [...HOOK_NAMES, 'streams', 'cleanerStreams', 'parameters', 'arrays'];
const MOST_COMPILED = 16;

export function lineOf(source: string, pattern: RegExp): number {
  return source.slice(0, Math.max(0, source.search(pattern))).split('\n').length;
}

/** Every character keeps its place. Strings and regular expressions are passed over. */
function withoutComments(source: string): string {
  return source.replace(
    /(["'`])(?:\\.|(?!\1)[^\\\n])*\1|\/(?<=[=(,:]\s*\/)(?![*/])(?:\[[^\]\n]*\]|\\.|[^/\\\n[])+\/|\/\/.*|\/\*[^]*?\*\//g,
    (found) => (/^\/[*/]/.test(found) ? found.replace(/./g, ' ') : found),
  );
}

/** The wrapper adds no line before the source, so lines keep their numbers. */
function wrap(source: string): string {
  const code = withoutComments(source);
  const foreign = /^[ \t]*(import\b|export\s*(default\b|async\b|[{*]))/m;
  if (foreign.test(code))
    throw new PolicyError(
      'a policy imports nothing, and exports like this: export function clean(round) { … }',
      lineOf(code, foreign),
    );
  const exported =
    /export(?<=(?:^|[;}])[ \t]*export)(?=\s+(?:function|const|let|var|class)\s+(\w+)([^;{(]*))/gm;
  const found = [...code.matchAll(exported)];
  // One declaration may hold several names.
  const names = found
    .flatMap(([, name, rest]) => [
      name,
      ...Array.from(rest.matchAll(/,\s*(\w+)\s*=(?![=>])/g), ([, next]) => next),
    ])
    .filter((name) => EXPORTS.includes(name));
  const body = found.reduce(
    (text, { index }) => `${text.slice(0, index)}      ${text.slice(index + 6)}`,
    source,
  );
  return `(function () { ${body}\n;return { ${names.join(', ')} }; })`;
}

/** QuickJS blames an interrupted loop on the last call above it, so this puts one just there. It is only for finding the line. */
function withCallsAtLoops(source: string): string {
  return source.replace(/(^|[{;])([ \t]*)(for|while|do)\b/gm, '$1$2isNaN(0); $3');
}

export interface Module {
  source: string;
  /** What the guest needs before it can call the hooks. */
  setup?: { specs: HookSpec[]; parameters: ParameterValues; arrays: string[] };
  /** As it was last compiled, and in which sandbox. */
  last?: { compiled: Compiled; sandbox: Sandbox };
}

const isTooLong = (error: unknown): boolean => error instanceof PolicyError && error.reason === TOO_LONG;

export class Modules {
  private readonly compiled = new Map<string, Compiled>();
  private renewal: Promise<void> | null = null;

  constructor(private sandbox: Sandbox) {}

  /** Replaces a sandbox that has crashed. It goes on working meanwhile, since a run that is being rewound cannot wait. */
  renew(): Promise<void> {
    if (this.sandbox.crashes === 0) return Promise.resolve();
    return (this.renewal ??= Sandbox.open()
      .then((sandbox) => {
        this.sandbox = sandbox;
        this.compiled.clear();
      })
      .catch(() => undefined) // offline, perhaps; the next crash or policy tries again
      .finally(() => (this.renewal = null)));
  }

  private compile({ source, setup }: Module): Compiled {
    const key = JSON.stringify([source, setup?.parameters]);
    const known = this.compiled.get(key);
    if (known) return known;
    if (this.compiled.size >= MOST_COMPILED) this.compiled.clear();
    try {
      const json = setup ? JSON.stringify({ ...setup, isSteady: isSteady(source) }) : null;
      const compiled = this.sandbox.compile(
        wrap(source),
        json,
        setup?.specs.map(({ name }) => name),
      );
      return (this.compiled.set(key, compiled), compiled);
    } catch (error) {
      const last = source.trimEnd().split('\n').length;
      throw error instanceof PolicyError && error.line > last
        ? new PolicyError('it ends too early; is a bracket missing?', last)
        : error;
    }
  }

  /** For a loop that would not end, the work is done again to find its line. */
  private located(error: unknown, module: Module, work: (compiled: Compiled) => unknown): unknown {
    void this.renew();
    try {
      if (isTooLong(error)) work(this.compile({ ...module, source: withCallsAtLoops(module.source) }));
    } catch (again) {
      if (isTooLong(again)) return again;
    }
    return error;
  }

  ask(source: string, name: 'describe' | 'isStateful', argument: string = ''): string {
    const work = (compiled: Compiled): string => this.sandbox.ask(name, compiled, argument);
    try {
      return work(this.compile({ source }));
    } catch (error) {
      throw this.located(error, { source }, work);
    }
  }

  /** Returns the box, with the answer. */
  call(module: Module, hook: string, call: Call): Float64Array {
    const { sandbox } = this;
    try {
      if (module.last?.sandbox !== sandbox) module.last = { compiled: this.compile(module), sandbox };
      return sandbox.run(module.last.compiled, hook, call);
    } catch (error) {
      throw this.located(error, module, (compiled) => sandbox.run(compiled, hook, call));
    }
  }
}
