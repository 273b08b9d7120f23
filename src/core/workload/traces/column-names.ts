// What a column's name says: the role that it may have, and its unit.

import type { Role } from './options.ts';

export const PROCESS_NAME = /^(comm|(process|proc|task|thread)(name)?)$/;

/** For each role, its names, the likeliest first. */
const ALIASES: Record<Role, RegExp[]> = {
  time: [/^(timestamp|(arrival|issue|start|submit|request)(time)?)$/, /^(time|ts|t|datetime|seconds?)$/],
  op: [
    /^(ops?|opcode|operations?|(io|op|req|request|operation)type|rw|rwbs|readwrite|is(read|write))$/,
    /^(type|dir|ddir|direction|cmd|command|action|mode|flags?|read|write)$/,
  ],
  offset: [
    /^((io|byte|sector|block|disk|start)?offsets?|s?lbas?|lbn|start(ing)?(lba|sector|block|byte))$/,
    /^(sector|block|blkno|(sector|block)(no|number|id)|(start|logical|block)?addr(ess)?|off|pos(ition)?)$/,
  ],
  size: [
    /^((io|req|request|transfer)?(sizes?|lengths?|len)|(n|nr|num)?(bytes|sectors|blocks)|(byte|sector|block)count)$/,
    /^((n|nr|num)(sector|block|lbas?)|nlb)$/,
    /^(count|bcount|bs|blocksize)$/,
  ],
  device: [
    /^(host|server|machine|node|vm|dev|device|disk|vol|volume|drive|lun|asu|nsid|namespace|(dev)?(major|minor))(id|no|num|number|name)?$/,
    /^file(name)?$/,
  ],
  action: [/^(action|act|event)(type|name)?$/],
  // What Linux calls a task is a thread.
  process: [/^(tid|thread(id)?)$/, /^(pid|(process|proc|task)(id|no|num|number))$/, PROCESS_NAME],
  // flag-columns.ts finds them, by their values too.
  flags: [],
  // Only a format or the user gives this role. A column called file names a device.
  file: [],
};

const ADDRESS_SUFFIX = /^(?:in)?(b|[km]?bytes?|sec(?:tor)?s?|blocks?|[kmg]i?b|4k(?:i?b)?|lbas?)$/;

/** A name may end in a unit, but only in one that suits the role: `start_sector` is no time. */
const SUFFIXES: Partial<Record<Role, RegExp>> = {
  time: /^(?:in)?(ns|us|ms|s|(?:nano|micro|milli|n|u|m)?sec(?:ond)?s?|min(?:ute)?s?)$/,
  offset: ADDRESS_SUFFIX,
  size: ADDRESS_SUFFIX,
};

export function normalName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[µμ]/g, 'u')
    .replace(/[^a-z0-9]/g, '');
}

export interface NamedColumn {
  column: number;
  /** The unit that its name ends in, if any. */
  suffix: string;
}

function suffixAfter(alias: RegExp, name: string, role: Role): string | null {
  if (alias.test(name)) return '';
  for (let cut = 1; cut < name.length; cut++) {
    const unit = SUFFIXES[role]?.exec(name.slice(cut));
    if (unit && alias.test(name.slice(0, cut))) return unit[1];
  }
  return null;
}

/** The columns with the likeliest name for a role, among those that are not `taken`. */
export function columnsFor(role: Role, header: string[], taken: number[] = []): NamedColumn[] {
  const names = header.map(normalName);
  for (const alias of ALIASES[role]) {
    const found = names.flatMap((name, column) => {
      const suffix = taken.includes(column) ? null : suffixAfter(alias, name, role);
      return suffix === null ? [] : [{ column, suffix }];
    });
    if (found.length > 0) return found;
  }
  return [];
}

export function hasColumnFor(role: Role, header: string[]): boolean {
  return columnsFor(role, header).length > 0;
}
