// Users' JSON. A fault is named with its line, and a name that is given twice is refused, since JSON.parse
// would silently drop the first.

import { InputError, messageOf, quote } from './errors.ts';
import { decodeText } from './text.ts';

const MAX_DEPTH = 32;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function lineAt(text: string, position: number): string {
  return `line ${text.slice(0, position).split(/\r\n|\n|\r/).length}`;
}

function checkNames(text: string): void {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: name, 2: colon, index } of text.matchAll(/("(?:[^"\\]|\\.)*")(\s*:)?|[{}[\]]/g)) {
    if (token === '}' || token === ']') open.pop();
    else if (!name && open.push(new Set()) > MAX_DEPTH)
      throw new InputError(`${lineAt(text, index)}: it is nested more than ${MAX_DEPTH} deep`);
    if (!colon) continue;
    if (open.at(-1)?.has(name.toLowerCase()))
      throw new InputError(`${lineAt(text, index)}: ${quote(name.slice(1, -1))} is given twice`);
    open.at(-1)?.add(name.toLowerCase());
  }
}

export function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes);
  if (text.trim() === '') throw new InputError('the file is empty');
  if (text.includes('\ufffd'))
    throw new InputError(
      `${lineAt(text, text.indexOf('\ufffd'))}: it is not UTF-8 or UTF-16; save it as one of those`,
    );
  checkNames(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error).replace(/\s+/g, ' ');
    const position = /position (\d+)/.exec(message);
    const hint = /[“”]/.test(text) ? '; it has curly quotes, which JSON does not take' : '';
    throw new InputError(
      `${position ? `${lineAt(text, Number(position[1]))}: ` : ''}it is not valid JSON: ${message}${hint}`,
    );
  }
}
