// A link to one moment of a run: its first scenario and the user's acts, from which it is played again.
// The text is the version, a dot, and deflated JSON in base64url. docs/formats.md has its fields.

import { deflate, Inflate } from 'pako';
import * as z from 'zod/mini';
import { joinBytes } from '../core/base/bytes.ts';
import { InputError } from '../core/base/errors.ts';
import { isObject, parseJson } from '../core/base/json.ts';
import { encodeUtf8 } from '../core/base/text.ts';
import { formatBytes, KIB, MIB } from '../core/base/units.ts';
import { newStory, type Story } from '../core/debug/story.ts';
import { MAX_POLICY_LENGTH } from '../core/policy/policy.ts';
import { decodeScenario, encodeScenario } from '../core/scenario/scenario-file.ts';
import type { Scenario } from '../core/systems.ts';
import { checked, count, words } from './checked.ts';

export const LINK_VERSION = 1;
const MOST_CHARACTERS = 256 * KIB;
const MOST_BYTES = MIB;

const share = z.number().check(z.gte(0), z.lte(1.001));
const VIEW = z.object({
  buckets: z.tuple([share, share]),
  bands: z.tuple([share, share]),
  disk: count,
  folder: words(4096),
  topics: z.array(words(20)).check(z.maxLength(20)),
  tab: z.nullable(words(20)),
  enlarged: z.nullable(words(40)),
  selection: z.nullable(
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('bucket'), bucket: count }),
      z.object({ kind: z.literal('band'), disk: count, band: count }),
      z.object({ kind: z.literal('node'), level: count, end: z.number().check(z.gte(1)) }),
      z.object({ kind: z.literal('sector'), volume: count, sector: count }),
      z.object({ kind: z.literal('file'), path: words(4096) }),
    ]),
  ),
});

const ACT = z.union([
  z.object({ command: words(65536), volume: count }),
  z.object({ policy: words(MAX_POLICY_LENGTH) }),
]);
const LINK = z.object({
  name: words(100),
  scenario: z.unknown(),
  acts: z.array(z.object({ moment: count, played: count, act: ACT })),
  moment: count,
  hash: words(16),
  view: VIEW,
});

export type LinkedView = z.infer<typeof VIEW>;

export interface Linked {
  name: string;
  story: Story & { origin: Scenario };
  /** The story stands at its start, and this is where the link is. */
  moment: number;
  hash: string;
  view: LinkedView;
}

export function encodeLink(story: Story, rest: Pick<Linked, 'name' | 'hash' | 'view'>): string {
  const { origin, moment } = story;
  const acts = story.branches[story.branch].acts.filter((each) => each.moment < moment);
  if (!origin || acts.some(({ act }) => 'upload' in act))
    throw new InputError('A link cannot hold the files that this run was given.');
  const scenario = JSON.parse(encodeScenario(origin)) as unknown;
  const link = packLink(LINK_VERSION, { ...rest, scenario, acts, moment });
  if (link === null) throw new InputError('This run has too many changes for a link.');
  return link;
}

/** Null if it is too large for a link. */
export function packLink(version: number, data: object): string | null {
  const json = encodeUtf8(JSON.stringify(data));
  const base64 = btoa(Array.from(deflate(json, { level: 9 }), (byte) => String.fromCharCode(byte)).join(''));
  if (json.length > MOST_BYTES || base64.length > MOST_CHARACTERS) return null;
  return `${version}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

function inflated(text: string): Uint8Array {
  const damaged = new InputError('it is damaged; it may have been cut short when it was copied');
  if (!/^[\w-]+$/.test(text) || text.length % 4 === 1) throw damaged;
  const [inflater, parts] = [new Inflate(), [] as Uint8Array[]];
  let [bytes, isWhole] = [0, false];
  inflater.onData = (part) => {
    if ((bytes += part.length) > MOST_BYTES)
      throw new InputError(`it unpacks to more than ${formatBytes(MOST_BYTES)}`);
    parts.push(part);
  };
  inflater.onEnd = (status) => void (isWhole = status === 0);
  inflater.push(
    Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (char) => char.charCodeAt(0)),
  );
  if (!isWhole) throw damaged;
  return joinBytes(parts);
}

/** What was packed, with its version. Of another version than the known one, that is all. */
export function unpackLink(text: string, knownVersion: number): object {
  if (text.length > MOST_CHARACTERS + 10)
    throw new InputError(`it is longer than ${MOST_CHARACTERS} characters`);
  const [, number, body = ''] = /^(\d{1,6})\.(.*)$/s.exec(text) ?? [];
  const version = Number(number ?? knownVersion);
  const data = version === knownVersion ? parseJson(inflated(body)) : {};
  return { ...(data as object), version };
}

export function decodeLink(text: string): Linked {
  const { name, scenario, acts, moment, hash, view } = checked(
    unpackLink(text, LINK_VERSION),
    LINK_VERSION,
    LINK,
  );
  const origin = decodeScenario(encodeUtf8(JSON.stringify(scenario ?? null)));
  // A link holds every setting, so one without this is from when the streams' bands were room for dead data.
  if (isObject(scenario) && isObject(scenario.disk) && !('room' in scenario.disk))
    origin.disk.room = 'per-stream';
  const story = { ...newStory(origin), origin };
  story.branches[0].acts = acts;
  return { name, story, moment, hash, view };
}
