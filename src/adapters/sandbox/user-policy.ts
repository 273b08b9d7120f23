// A user's module as a Policy. Nothing that comes back from the sandbox is trusted.
//
// The module's text becomes the body of a function that is run before each call. So its top-level variables
// start afresh each time, and all that lasts is `round.memory`, which is part of the run's state.

import type { QuickJSHandle } from 'quickjs-emscripten-core';
import { isObject } from '../../core/base/json.ts';
import { formatBytes, MIB } from '../../core/base/units.ts';
import type { Placement } from '../../core/policy/placement.ts';
import { PolicyError, type Policy, type PolicyCompiler, type Round } from '../../core/policy/policy.ts';
import { Sandbox } from './sandbox.ts';

const EXPORTS = ['replace', 'clean', 'place', 'streams', 'cleanerStreams'];
const MOST_STREAMS = 16;
const MOST_PARTS = 6;
const MOST_MEMORY = MIB;
const MOST_COMPILED = 16;

function lineOf(source: string, pattern: RegExp): number {
  return source.slice(0, Math.max(0, source.search(pattern))).split('\n').length;
}

/** The wrapper adds no line before the source, so lines keep their numbers. */
function wrap(source: string): string {
  const foreign = /^[ \t]*(import\b(?!\w)|export\s*(default\b|async\b|[{*]))/m;
  if (foreign.test(source))
    throw new PolicyError(
      'a policy imports nothing, and exports like this: export function clean(round) { … }',
      lineOf(source, foreign),
    );
  const exported = /(?<=^[ \t]*|[;}][ \t]*)export(?=\s+(?:function|const|let|var|class)\s+(\w+))/gm;
  const names = [...source.matchAll(exported)]
    .map(([, name]) => name)
    .filter((name) => EXPORTS.includes(name));
  return `(function () { ${source.replace(exported, '      ')}\n;return { ${names.join(', ')} }; })`;
}

class UserModule {
  constructor(
    private readonly sandbox: Sandbox,
    private readonly source: string,
    /** The compiled module, which may have to be made again. */
    private readonly handle: () => QuickJSHandle,
  ) {}

  private readonly lineOf = (name: string): number =>
    lineOf(this.source, new RegExp(`export\\s+\\w+\\s+${name}\\b`));

  private fail(name: string, cause: string): never {
    throw new PolicyError(cause, this.lineOf(name));
  }

  /** Returns what was taken. */
  private play(
    name: 'replace' | 'clean',
    round: Round & { obstacle?: (id: number) => string | null },
    scalars: object,
    columns: Record<string, ArrayLike<number>>,
  ): unknown[] {
    const lengths = Object.fromEntries(
      Object.entries(columns).map(([column, { length }]) => [column, length]),
    );
    const packed = new Float64Array(Object.values(lengths).reduce((a, b) => a + b));
    Object.values(columns).reduce(
      (offset, column) => (packed.set(column, offset), offset + column.length),
      0,
    );
    const request = JSON.stringify({
      scalars,
      lengths,
      memory: round.memory,
      wantsReasons: Boolean(round.explain),
    });
    const call = {
      line: this.lineOf(name),
      items: packed.length,
      random: () => round.random(),
      obstacle: (id: number) => round.obstacle?.(id) ?? null,
    };
    const answer = this.sandbox.run('play', [this.handle(), name, request, packed.buffer], call);
    const { taken, reasons, memory } = JSON.parse(String(answer)) as {
      taken: unknown[];
      reasons: unknown[][];
      memory: unknown;
    };
    if (!isObject(memory) || JSON.stringify(memory).length > MOST_MEMORY)
      this.fail(name, `round.memory must be an object of at most ${formatBytes(MOST_MEMORY)} as JSON`);
    for (const key of Object.keys(round.memory)) delete round.memory[key];
    Object.defineProperties(round.memory, Object.getOwnPropertyDescriptors(memory));
    const numberOf = (value: unknown): number =>
      typeof value === 'number' || typeof value === 'boolean' ? Number(value) : NaN;
    for (const [id, score, parts] of reasons) {
      const shown = Object.entries(parts as object).slice(0, MOST_PARTS);
      round.explain?.(
        numberOf(id),
        numberOf(score),
        Object.fromEntries(shown.map(([part, value]) => [part.slice(0, 20), numberOf(value)])),
      );
    }
    return taken;
  }

  private readonly replace: Policy['replace'] = (round) => {
    const {
      firstBucket,
      endBucket,
      bucketSectors,
      wanted,
      minPrio,
      candidates,
      prio,
      gen,
      sectorsUsed,
      liveSectors,
      hits,
    } = round;
    const taken = this.play(
      'replace',
      round,
      { firstBucket, endBucket, bucketSectors, wanted, minPrio },
      { candidates, prio, gen, sectorsUsed, liveSectors, hits },
    );
    if (taken.length === 0 && candidates.length > 0)
      this.fail(
        'replace',
        `replace took none of the ${candidates.length} candidates; call round.take(bucket)`,
      );
    taken.forEach((bucket, i) =>
      i < wanted && typeof bucket === 'number' && !round.obstacle(bucket) && round.canTake(bucket)
        ? round.take(bucket)
        : this.fail('replace', 'replace took a bucket that cannot be taken'),
    );
  };

  private readonly clean: Policy['clean'] = (round) => {
    const { blocksPerBand, now, candidates, liveBlocks, filledAt, stream } = round;
    const [band] = this.play(
      'clean',
      round,
      { blocksPerBand, now },
      { candidates, liveBlocks, filledAt, stream },
    );
    if (typeof band !== 'number' || !candidates.includes(band))
      this.fail('clean', 'clean took none of the candidates; call round.take(band)');
    round.take(band);
  };

  private placement(streams: unknown, forCleaner: unknown): Placement {
    if (!Array.isArray(streams) || streams.length < 1 || streams.length > MOST_STREAMS)
      this.fail(
        'place',
        `place needs the names of 1 to ${MOST_STREAMS} streams: export const streams = ['hot', 'cold']`,
      );
    const all = [...streams.keys()];
    const allowed = forCleaner ?? all;
    if (
      !Array.isArray(allowed) ||
      allowed.length === 0 ||
      allowed.some((stream: number) => !all.includes(stream))
    )
      this.fail(
        'cleanerStreams',
        `cleanerStreams must list some of the streams, from 0 to ${all.length - 1}`,
      );
    const line = this.lineOf('place');
    return {
      streams: streams.map((name) => String(name).slice(0, 60)),
      cleanerStreams: new Set(allowed).size,
      streamOf: ({ number, age, fromStream, bandLifetime, volumeBlocks }, random) => {
        const stream = this.sandbox.run(
          'place',
          [this.handle(), number, age, fromStream, bandLifetime, volumeBlocks],
          { line, items: 0, random, obstacle: () => null },
        );
        const choices: unknown[] = fromStream < 0 ? all : allowed;
        if (typeof stream === 'number' && choices.includes(stream)) return stream + 0;
        return this.fail(
          'place',
          `place returned ${Number.isFinite(stream) ? stream : 'no number'}, and must return one of ${choices.join(', ')}`,
        );
      },
    };
  }

  policy(): Policy {
    const types = JSON.parse(String(this.sandbox.run('describe', [this.handle()]))) as Record<
      string,
      unknown
    >;
    const has = (name: string): boolean => types[name] === 'function';
    if (!['replace', 'clean', 'place'].some(has))
      throw new PolicyError('it exports no function named replace, clean or place', 1);
    return {
      ...(has('replace') && { replace: this.replace }),
      ...(has('clean') && { clean: this.clean }),
      ...(has('place') && { placement: this.placement(types.streams, types.cleanerStreams) }),
      lineOf: this.lineOf,
    };
  }
}

export async function createCompiler(): Promise<PolicyCompiler> {
  const sandbox = await Sandbox.open();
  const compiled = new Map<string, QuickJSHandle>();
  function handleOf(source: string): QuickJSHandle {
    const known = compiled.get(source);
    if (known) return known;
    for (const [old, handle] of compiled.size >= MOST_COMPILED ? compiled : []) {
      handle.dispose();
      compiled.delete(old);
    }
    try {
      const handle = sandbox.evaluate(wrap(source));
      return (compiled.set(source, handle), handle);
    } catch (error) {
      const last = source.trimEnd().split('\n').length;
      throw error instanceof PolicyError && error.line > last
        ? new PolicyError('it ends too early; is a bracket missing?', last)
        : error;
    }
  }
  return (text) => {
    const source = text.replace(/\r\n?/g, '\n');
    return new UserModule(sandbox, source, () => handleOf(source)).policy();
  };
}
