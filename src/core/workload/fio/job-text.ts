// Tells a fio job from other text, whether it is a job file or a command for a shell.

export const SECTION = /^\[([^\]]+)\]$/;
export const OPTION = /^([a-z_][\w-]*)\s*(?:=\s*(.*))?$/i;
export const INCLUDE = /^include\s+([^=\s].*)$/i;
/** The program's name, and then an option or a job file. */
export const FIO_CALL = /(?:^|[\s/\\$#>%;&])fio(?:\.exe)?\s+(?=[-–—\\]|\S+\.(?:fio|job|ini)\b)/i;

export function linesOf(text: string): string[] {
  return text.split(/\r\n|\n|\r/).map((line) => line.replace(/[;#].*/, '').trim());
}

export function hasSections(text: string): boolean {
  const lines = linesOf(text).filter(Boolean);
  const first = lines.slice(0, 5).findIndex((line) => SECTION.test(line));
  const isOption = (line: string): boolean => OPTION.exec(line)?.[2] !== undefined || INCLUDE.test(line);
  return first >= 0 && lines.slice(first + 1).some(isOption);
}

/** A shell's lines, with each continued line joined to the one that it continues. */
export function shellLinesOf(text: string): { text: string; line: number }[] {
  const lines: { text: string; line: number }[] = [];
  let isContinued = false;
  for (const [index, own] of text.split(/\r\n|\n|\r/).entries()) {
    const content = own.trim().replace(/^>+\s+(?=[-–—])/, '');
    const [last, rest] = [lines.at(-1), content.replace(/(\\|\s[\^`])$/, '')];
    if (content === '') continue;
    if (last && (isContinued || /^(--?|[–—])[a-z]/i.test(content))) last.text += ` ${rest}`;
    else lines.push({ text: rest, line: index + 1 });
    isContinued = rest !== content;
  }
  return lines;
}

/** A trace may start with the command that made it, so rows of numbers after a command speak against it. */
export function hasCommand(text: string): boolean {
  const lines = shellLinesOf(text).map((line) => line.text);
  if (!lines.slice(0, 50).some((line) => FIO_CALL.test(line))) return false;
  const isRow = (line: string): boolean => !FIO_CALL.test(line) && (line.match(/\b\d+\b/g) ?? []).length >= 2;
  const others = lines.filter((line) => !FIO_CALL.test(line) && !line.startsWith('#'));
  const hasOutput = others.some((line) => /\(g(roupid)?=\d+|^fio-\d/.test(line));
  return hasOutput || 2 * others.filter(isRow).length <= others.length;
}

/** Is given the start of a file. */
export function looksLikeJobFile(text: string): boolean {
  // A scenario, an archive or a log may mention a job.
  if (/^\s*(\{|fio\s+version\s)/i.test(text) || text.includes('\0')) return false;
  return hasSections(text) || hasCommand(text);
}
