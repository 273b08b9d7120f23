// Zone commands as the op of a table. Each is turned into the letters that the kernel has for it.

const LETTERS: Partial<Record<string, string>> = {
  append: 'ZA',
  reset: 'ZR',
  resetall: 'ZRA',
  finish: 'ZF',
  open: 'ZO',
  close: 'ZC',
};
const WORD =
  /^(?:req_?op_?)?(zone|z)?[ _-]?(append|reset|finish|open|close)(?:[ _-]?(all))?(?:[ _-]?(zones?|wp))?$/i;

function lettersOf(text: string, isZoned: boolean): string | undefined {
  const [, before, verb = '', all = '', after] = WORD.exec(text) ?? [];
  const name = (verb + all).toLowerCase();
  // Files are opened, closed and appended to as well.
  const isMeant =
    Boolean(before ?? after) || name.startsWith('reset') || (isZoned && !/open|close/.test(name));
  return isMeant ? LETTERS[name] : undefined;
}

/** `ops` are the table's first ones. The function gives the letters of a word such as `zone_reset`, and leaves other ops as they are. */
export function zoneWordReader(ops: string[], isKnownAsZoned: boolean): (op: string) => string {
  const isZoned = isKnownAsZoned || ops.some((op) => lettersOf(op, false));
  return (op) => (op.length > 4 ? lettersOf(op, isZoned) : undefined) ?? op;
}
