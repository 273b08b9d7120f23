// The host's side of one call of a hook. It answers the guest's requests from the object that the simulator has given.
// Nothing that comes from the guest is trusted.

import type { PolicyArray, PolicyPart } from '../../core/base/policy-interface.ts';
import { IllegalChoice, PolicyError } from '../../core/policy/policy.ts';
import { toolsOf, type HookSpec } from './hook-specs.ts';
import { Arrays, keepMemory, memoryText } from './lasting.ts';
import { missingMember } from './near-names.ts';
import type { Picks } from './picks.ts';
import { Json, Numbers, Op, Slot, type Call } from './protocol.ts';

const MOST_PARTS = 6;
const LONGEST_LINE = 500;

/** A hook of one module. */
export interface Hook {
  spec: HookSpec;
  line: number;
  arrays: PolicyArray[];
  parameters: string[];
  /** Writes the numbers and flags of the hook's object into the box. */
  writeFacts(given: Given, box: Float64Array): void;
}

export type Given = Record<string, unknown> & { explain?: (...reasons: unknown[]) => void };

/** The first five members of place's block. Named one by one, they are read several times as fast. */
function writeBlock(block: Given, box: Float64Array): void {
  box[0] = block.number as number;
  box[1] = block.age as number;
  box[2] = block.fromStream as number;
  box[3] = block.bandLifetime as number;
  box[4] = block.volumeBlocks as number;
}

export function factWriterOf({ name, members }: HookSpec): Hook['writeFacts'] {
  if (name === 'place') return writeBlock;
  const slots = members.flatMap(([, kind], i) => (kind === 'number' || kind === 'flag' ? i : []));
  return (given, box) => {
    for (const i of slots) box[i] = Number(given[members[i][0]]);
  };
}

const numberOf = (value: unknown): number =>
  typeof value === 'number' || typeof value === 'boolean' ? Number(value) : NaN;

/** What a call has left, which takes effect when it ends. */
interface Left {
  memory?: string;
  reasons?: string;
  misfit?: string;
  said?: [type: 'policy-logged' | 'policy-paused', text: string][];
}

export class HookCall implements Call {
  readonly line: number;
  readonly isLight: boolean;
  hint: string | null = null;
  private left: Left | null = null;
  private ownArrays: Arrays | null = null;
  /** The random numbers of this call, which it gets again if it is repeated. */
  private drawn: number[] | null = null;
  private draws = 0;

  constructor(
    private readonly hook: Hook,
    private readonly given: Given,
    private readonly part: PolicyPart,
    readonly items: number,
    private readonly picks: Picks | null,
  ) {
    this.line = hook.line;
    this.isLight = hook.spec.isLight;
  }

  private get arrays(): Arrays {
    return (this.ownArrays ??= new Arrays(this.part, this.isLight));
  }

  /** What the hook returned, if that was no number and none of its words. */
  get misfit(): string | undefined {
    return this.left?.misfit;
  }

  begin(box: Float64Array): void {
    this.ownArrays?.undo();
    this.picks?.taken.clear();
    this.left = null;
    this.draws = 0;
    box[Slot.IsExplaining] = this.given.explain ? 1 : 0;
    box[Slot.IsHeard] = this.part.isHeard ? 1 : 0;
    this.hook.writeFacts(this.given, box);
  }

  serve(box: Float64Array, json: string): unknown {
    const op = box[Slot.Request];
    if (op === Op.Member) return this.member(box);
    if (op === Op.Extreme) return this.extreme(box[Slot.A], box[Slot.B]);
    if (op >= Op.Store) return this.take(op, json);
    const array = this.hook.arrays[box[Slot.A]];
    if (op === Op.Get) return this.arrays.get(array, box[Slot.B]);
    if (op === Op.Set) return this.arrays.set(array, box[Slot.B], box[Slot.C]);
    if (op === Op.Fill) return this.arrays.fill(array, box[Slot.C]);
    if (op === Op.Length) return this.arrays.lengthOf(array);
    if (op === Op.Load) return new Json(memoryText(this.part));
    if (op === Op.Seconds) return this.part.seconds;
    return this.isLight ? ((this.drawn ??= [])[this.draws++] ??= this.part.random()) : this.part.random();
  }

  private member(box: Float64Array): unknown {
    const [name, kind] = this.hook.spec.members[box[Slot.A]];
    const owner = (kind === 'method' && this.picks ? this.picks : this.given) as Given;
    const value = owner[name];
    if (kind === 'column' || kind === 'list')
      return new Numbers(kind === 'list' ? Int32Array : Float64Array, value as ArrayLike<number>);
    if (kind !== 'method') return value;
    return (value as (...args: number[]) => unknown).apply(
      owner,
      [box[Slot.B], box[Slot.C], box[Slot.D]].slice(0, box[Slot.Count]),
    );
  }

  private extreme(column: number, sign: number): number {
    const values = this.given[this.hook.spec.members[column][0]] as ArrayLike<number>;
    const candidates = this.given.candidates as readonly number[];
    let [best, least] = [candidates.at(0) ?? -1, Infinity];
    for (const id of candidates) {
      if (sign * values[id] >= least) continue;
      best = id;
      least = sign * values[id];
    }
    return best;
  }

  private take(op: number, json: string): void {
    const left = (this.left ??= {});
    if (op === Op.Store) left.memory = json;
    else if (op === Op.Explain) left.reasons = json;
    else if (op === Op.Missing) this.miss(...(JSON.parse(json) as [string, string]));
    else {
      const text = String(JSON.parse(json));
      const line = text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : text;
      if (op === Op.Misfit) left.misfit = text.slice(0, 40);
      else (left.said ??= []).push([op === Op.Log ? 'policy-logged' : 'policy-paused', line]);
    }
  }

  private miss(owner: string, name: string): void {
    const { spec, arrays, parameters } = this.hook;
    const declared = { arrays: arrays.map((array) => array.name), parameters }[owner];
    const known = declared ?? [...spec.members.map(([member]) => member), ...toolsOf(spec)];
    const { message, isSlip } = missingMember(owner, name, known);
    if (isSlip || declared || !spec.isOpen) throw new IllegalChoice(message);
    this.hint = message;
  }

  /** Even a call that has failed has said what it has said. */
  speak(): void {
    for (const [type, text] of this.left?.said ?? []) this.part.say(type, this.hook.spec.name, text);
  }

  /** After a call that has ended well. */
  end(): void {
    if (!this.left) return;
    const { memory, reasons } = this.left;
    const { owner, name, isRound } = this.hook.spec;
    this.speak();
    const fault = memory && keepMemory(this.part, memory, name !== 'replace' && name !== 'clean');
    if (fault) throw new PolicyError(`${owner}.memory ${fault}`, this.line);
    for (const [id, score, parts] of JSON.parse(reasons ?? '[]') as unknown[][]) {
      const shown = Object.entries(parts ?? {}).slice(0, MOST_PARTS);
      const named = Object.fromEntries(shown.map(([part, value]) => [part.slice(0, 20), numberOf(value)]));
      this.given.explain?.(...(isRound ? [numberOf(id), numberOf(score), named] : [named]));
    }
  }
}
