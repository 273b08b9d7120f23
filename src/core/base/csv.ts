// CSV that a spreadsheet opens as it is meant: no text becomes a formula.

export type Cell = string | number | boolean | null;

function spellCell(cell: Cell): string {
  if (typeof cell !== 'string')
    return cell === null || (typeof cell === 'number' && !Number.isFinite(cell)) ? '' : String(cell);
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\r\n\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Nested objects become columns such as `latencyMs.p99`. */
export function flatten(value: object, prefix: string = ''): Record<string, Cell> {
  return Object.fromEntries(
    Object.entries(value as Record<string, Cell | object>).flatMap(([name, inner]) =>
      typeof inner === 'object' && inner !== null
        ? Object.entries(flatten(inner, `${prefix}${name}.`))
        : [[prefix + name, inner]],
    ),
  );
}

/** The columns are all the names that any row has. */
export function csvOf(rows: Record<string, Cell>[]): string {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  return [names, ...rows.map((row) => names.map((name) => row[name] ?? null))]
    .map((cells) => `${cells.map(spellCell).join(',')}\n`)
    .join('');
}
