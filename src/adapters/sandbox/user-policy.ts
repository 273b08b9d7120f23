// A user's module as a Policy. Nothing that comes back from the sandbox is trusted.

import { isObject } from '../../core/base/json.ts';
import type { Placement, Policy, Round } from '../../core/base/policy-interface.ts';
import { formatBytes, MIB } from '../../core/base/units.ts';
import { PolicyError, type PolicyCompiler } from '../../core/policy/policy.ts';
import { MEMORY_BYTES } from './memory.ts';
import { HOOKS, lineOf, Modules } from './modules.ts';
import { Sandbox } from './sandbox.ts';
import { exportWarnings, stateWarnings } from './warnings.ts';

const MOST_STREAMS = 16;
const MOST_PARTS = 6;
const MOST_MEMORY = MIB;

class UserModule {
  constructor(
    private readonly modules: Modules,
    private readonly source: string,
  ) {}

  private readonly lineOf = (name: string): number =>
    lineOf(this.source, new RegExp(`export\\s+\\w+\\s+${name}\\b`));

  private fail(name: string, cause: string): never {
    throw new PolicyError(cause, this.lineOf(name));
  }

  /** The columns, and then the candidates. Those are integers, because QuickJS indexes far more slowly with floats. */
  private pack(name: string, columns: ArrayLike<number>[], candidates: readonly number[]): ArrayBuffer {
    const bytes = columns.reduce((sum, { length }) => sum + 8 * length, 4 * candidates.length);
    if (bytes > MEMORY_BYTES)
      this.fail(
        name,
        `the numbers of one round take ${formatBytes(bytes)}, and a policy has only ${formatBytes(MEMORY_BYTES)} of memory; use fewer, larger ${name === 'clean' ? 'bands' : 'buckets'}`,
      );
    const buffer = new ArrayBuffer(bytes);
    let offset = 0;
    for (const column of columns) {
      new Float64Array(buffer, offset, column.length).set(column);
      offset += 8 * column.length;
    }
    new Int32Array(buffer, offset).set(candidates);
    return buffer;
  }

  /** Returns what was taken. */
  private play(
    name: 'replace' | 'clean',
    round: Round & { obstacle?: (id: number) => string | null },
    scalars: object,
    { candidates, ...columns }: { candidates: readonly number[] } & Record<string, ArrayLike<number>>,
  ): unknown[] {
    const lengths = Object.fromEntries(
      Object.entries(columns).map(([column, { length }]) => [column, length]),
    );
    const packed = this.pack(name, Object.values(columns), candidates);
    const request = JSON.stringify({
      scalars,
      lengths,
      memory: round.memory,
      wantsReasons: Boolean(round.explain),
    });
    const call = {
      line: this.lineOf(name),
      items: Object.values(lengths).reduce((a, b) => a + b, candidates.length),
      random: () => round.random(),
      obstacle: (id: number) => round.obstacle?.(id) ?? null,
    };
    const answer = this.modules.run(this.source, 'play', [name, request, packed], call);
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
        const stream = this.modules.run(
          this.source,
          'place',
          [number, age, fromStream, bandLifetime, volumeBlocks],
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

  /** Whether, on made-up input, it would choose otherwise if its top-level variables lasted. */
  private isStateful(hook: string): boolean {
    try {
      return this.modules.run(this.source, 'isStateful', [hook]) === 'yes';
    } catch (error) {
      // A failure on made-up input says nothing about a real run.
      if (error instanceof PolicyError) return false;
      throw error;
    }
  }

  policy(): Policy {
    const types = JSON.parse(String(this.modules.run(this.source, 'describe', []))) as Record<
      string,
      unknown
    >;
    const has = (name: string): boolean => types[name] === 'function';
    if (!HOOKS.some(has)) {
      const [hint] = exportWarnings(this.source, types);
      throw new PolicyError(
        `it exports no function named replace, clean or place${hint ? `: ${hint.reason}` : ''}`,
        hint?.line ?? 1,
      );
    }
    return {
      ...(has('replace') && { replace: this.replace }),
      ...(has('clean') && { clean: this.clean }),
      ...(has('place') && { placement: this.placement(types.streams, types.cleanerStreams) }),
      lineOf: this.lineOf,
      warnings: () =>
        [
          ...exportWarnings(this.source, types),
          ...stateWarnings(this.source, HOOKS.filter(has), (hook) => this.isStateful(hook)),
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
  const compile = (text: string): Policy => new UserModule(modules, text.replace(/\r\n?/g, '\n')).policy();
  return Object.assign(compile, { renew: () => modules.renew() });
}
