// Users' modules in the sandbox.
//
// A module's text becomes the body of a function that is run before each call. So its top-level variables
// start afresh each time, and all that lasts is `round.memory`, which is part of the run's state. It also
// means that a sandbox holds nothing of value, and another can take its place.

import type { QuickJSHandle } from 'quickjs-emscripten-core';
import { PolicyError } from '../../core/policy/policy.ts';
import { Sandbox, TOO_LONG, type Argument, type Call } from './sandbox.ts';

const EXPORTS = ['replace', 'clean', 'place', 'streams', 'cleanerStreams'];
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

export class Modules {
  private readonly compiled = new Map<string, QuickJSHandle>();

  /** A sandbox takes a moment to open, and a run that is being rewound cannot wait, so there is a spare. */
  constructor(
    private sandbox: Sandbox,
    private spare: Sandbox | null,
  ) {}

  private compile(source: string): QuickJSHandle {
    if (this.sandbox.isBroken && this.spare) {
      [this.sandbox, this.spare] = [this.spare, null];
      this.compiled.clear();
      void Sandbox.open().then((sandbox) => (this.spare = sandbox));
    }
    const known = this.compiled.get(source);
    if (known) return known;
    for (const [old, handle] of this.compiled.size >= MOST_COMPILED ? this.compiled : []) {
      handle.dispose();
      this.compiled.delete(old);
    }
    try {
      const handle = this.sandbox.evaluate(wrap(source));
      return (this.compiled.set(source, handle), handle);
    } catch (error) {
      const last = source.trimEnd().split('\n').length;
      throw error instanceof PolicyError && error.line > last
        ? new PolicyError('it ends too early; is a bracket missing?', last)
        : error;
    }
  }

  run(source: string, name: Parameters<Sandbox['run']>[0], args: Argument[], call?: Call): number | string {
    const attempt = (text: string): number | string => {
      const module = this.compile(text);
      return this.sandbox.run(name, [module, ...args], call);
    };
    const isTooLong = (error: unknown): boolean => error instanceof PolicyError && error.reason === TOO_LONG;
    try {
      return attempt(source);
    } catch (error) {
      try {
        if (isTooLong(error)) attempt(withCallsAtLoops(source));
      } catch (located) {
        if (isTooLong(located)) throw located;
      }
      throw error;
    }
  }
}
