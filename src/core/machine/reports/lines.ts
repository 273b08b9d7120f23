// Pasted text as its tools wrote it: without the quoting of e-mail, the marks of Markdown and the colours of a terminal.

import type { Line } from '../../base/text.ts';
import { plainLine } from '../recognise.ts';

export interface PastedLine extends Line {
  /** Present if the line is a command that was typed at a shell's prompt. */
  command?: string;
  /** The working folder, if the prompt shows it. */
  folder?: string;
}

/** No tool writes a line this long. */
const LONGEST_LINE = 600;
const PROGRAM =
  '(?:sudo )?(?:\\S*/)?(?:bcache-status|bcache-super-show|make-bcache|blkzone|zbd|lsblk|e?grep|cat|cd|head|tail)(?: |$)';
/** `$ ls`, `root@nas:/sys# ls` or `[root@nas sys]# ls`. */
const PROMPT =
  /^(?:\(\S+\) )?(?:\[[^\]]*\]|[\w.-]+@[\w.-]+(?:[: ] ?([^\s$#]*))?|[\w.-]*:?[~/]\S*?)? ?[$#%❯] (.*)$/;
/** Without a prompt, a command is known by its program and a path or an option. */
const BARE_COMMAND = new RegExp(`^(?=${PROGRAM})(?:\\S+ )+[-/]`);

function undress(text: string): string {
  return plainLine(text.slice(0, LONGEST_LINE))
    .replace(/^(?:\s*(?:[A-Z]{1,4}>|>|\|(?= )))+/, '')
    .replace(/`{3,}\w*$|\[\/?code\]|<\/?(?:pre|code)>/gi, '')
    .trim()
    .replace(/^`+(?!-)|`+$/g, '');
}

/** Blank lines are left out, and the others keep their numbers. */
export function pastedLines(pasted: string): PastedLine[] {
  return pasted.split(/\r\n|\n|\r/).flatMap((given, i): PastedLine | [] => {
    const [text, number] = [undress(given), i + 1];
    if (text === '') return [];
    const prompt = PROMPT.exec(text);
    if (prompt) return { text, number, command: prompt[2].trim(), folder: prompt[1] };
    return BARE_COMMAND.test(text) ? { text, number, command: text } : { text, number };
  });
}

/** `sdb1` for a text that names `/dev/sdb1`. Longer paths are other names for a device, which no report uses. */
export function deviceIn(text: string): string | undefined {
  return /\/dev\/([\w-]+)(?![\w/-])/.exec(text)?.[1];
}

export const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/i;
