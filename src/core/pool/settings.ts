// A pool's settings, and how its members are written: `ssd:64M+host-managed:auto:slow`.

import { InputError, quote } from '../base/errors.ts';
import { parseSize, TIB } from '../base/units.ts';

export const MOST_MEMBERS = 8;
export const MOST_REPLICAS = 3;
export const MEMBER_KINDS = ['ssd', 'conventional', 'drive-managed', 'host-managed', 'host-aware'] as const;
export type MemberKind = (typeof MEMBER_KINDS)[number];

export interface MemberSpec {
  kind: MemberKind;
  /** 0 for as large as the volumes need. */
  bytes: number;
  label: string;
  /** How many replicas a copy on it counts as. With 0 it holds only cached copies. */
  durability: number;
}

/** A target is a label, a member's name, or `none`. */
export interface PoolSettings {
  foreground_target: string;
  background_target: string;
  promote_target: string;
  metadata_target: string;
  data_replicas: number;
  metadata_replicas: number;
  /** Shares of each member. */
  gc_reserve: number;
  btree_reserve: number;
  write_points: number;
  rebalance: boolean;
  journal_delay: number;
  /** The version that a new pool is made in. */
  format: number;
}

export function memberName(index: number): string {
  return `dev${index}`;
}

export function checkLabel(text: string): void {
  if (!/^[a-z][\w-]{0,15}$/i.test(text))
    throw new InputError(`${quote(text)} is no label: a letter, and up to 15 more letters, digits, - or _`);
}

export function parseMember(text: string): MemberSpec {
  const [name, size = 'auto', label = '', durability = '1', ...more] = text
    .split(':')
    .map((part) => part.trim());
  const kind = MEMBER_KINDS.find((each) => each === name.toLowerCase());
  if (!kind) throw new InputError(`${quote(name)} is none of ${MEMBER_KINDS.join(', ')}`);
  if (more.length > 0 || !/^[0-3]$/.test(durability))
    throw new InputError(`${quote(text)} is not KIND:SIZE:LABEL:DURABILITY, with a durability from 0 to 3`);
  const bytes = size.toLowerCase() === 'auto' ? 0 : Math.max(1, parseSize(size));
  if (bytes > 64 * TIB) throw new InputError(`${quote(size)} is above 64T`);
  if (label !== '') checkLabel(label);
  return { kind, bytes, label: label || (kind === 'ssd' ? 'ssd' : 'hdd'), durability: Number(durability) };
}

export function parseMembers(text: string): MemberSpec[] {
  const parts = text.split(/[+,]/);
  if (parts.length > MOST_MEMBERS) throw new InputError(`a pool has at most ${MOST_MEMBERS} members`);
  return parts.map(parseMember);
}
