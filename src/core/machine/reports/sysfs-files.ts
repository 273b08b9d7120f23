// Files of sysfs, in the ways that people list them: `grep -r .` puts the path before each line, `head` and `tail` put it
// in a heading, and after `cat` only the command shows it.

import type { Line } from '../../base/text.ts';
import type { PastedLine } from './lines.ts';

export interface FileLine {
  /** As far as it is known. It is empty for a file of an unknown working folder. */
  folder: string;
  name: string;
  text: string;
  /** A value that stood alone has the file's name put before it. */
  line: Line;
}

const COMPLAINT =
  /^(?:\S*\/)?(?:e?grep|tail|head|cat|find|-?(?:ba|z)?sh): |: (?:Permission denied|Is a directory|Invalid argument|No such file or directory|Input\/output error)$/i;
/** A folder under /sys/devices has colons in its own name. With -n, grep puts the line's number before the value. */
const WITH_PATH = /^((?:\S*\/)?[a-z][a-z_\d]*)(?::\d+(?=:))?(?::| = |\t| {2})\s*(.*)$/;
/** These have a name and a value on each of several lines. */
const LONG_FILES = /(?:^|\/)(?:priority_stats|writeback_rate_debug|bset_tree_stats)$/;

function resolve(base: string, path: string): string {
  const parts: string[] = [];
  for (const part of (path.startsWith('/') ? path : `${base}/${path}`).split('/'))
    if (part === '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  return parts.join('/');
}

/** Gives a reader of one line after another. */
export function fileLineReader(): (line: PastedLine) => FileLine | null {
  let base = '';
  /** The files whose contents come next, without their names. */
  let awaited: string[] = [];

  function fileLine(path: string, text: string, line: Line): FileLine {
    const parts = resolve(base, path).split('/');
    return { name: parts.pop() ?? '', folder: parts.join('/'), text, line };
  }

  function follow(command: string, folder: string | undefined): void {
    if (folder?.startsWith('/')) base = folder;
    awaited = [];
    for (const step of command.split(/&&|;|\|/)) {
      const [program, ...words] = step.replace(/^\s*(sudo )?|['"]|\d?>\S+/g, '').split(/\s+/);
      const paths = words.filter((word) => /^[^-]\S/.test(word) && !/^\+?\d+$/.test(word));
      if (program === 'cd') base = `/${resolve(base, paths[0] ?? '/')}`;
      else if (program === 'cat' || (/^(head|tail|grep)$/.test(program) && paths.length === 1))
        awaited.push(
          ...paths.filter((path) => /\w$/.test(path) && !words.some((word) => /^-\w*r/i.test(word))),
        );
    }
  }

  return (line) => {
    const { text, number, command, folder } = line;
    if (command !== undefined) return (follow(command, folder), null);
    if (COMPLAINT.test(text)) return (awaited.shift(), null);
    const heading = /^==> (\S+) <==$/.exec(text)?.[1] ?? /^(\/sys\/\S+\w):?$/.exec(text)?.[1];
    if (heading && !WITH_PATH.test(heading)) return ((awaited = [heading]), null);
    const [, path, value] = WITH_PATH.exec(text) ?? [];
    const isInLongFile = LONG_FILES.test(awaited[0] ?? '') && /^[a-z ]+:/i.test(text);
    if (path && !isInLongFile) return ((awaited = []), fileLine(path, value, line));
    const next = isInLongFile ? awaited[0] : awaited.shift();
    return next ? fileLine(next, text, { number, text: `${next}: ${text}` }) : null;
  };
}
