// What tracing tools print around their rows: greetings, farewells, summaries and warnings, and the shell's prompt.
// Such a line is no bad row.

const LOST = [
  /^(possibly )?lost \d+ (samples?|events?)/,
  /^(warning:.*|cpu:\s*\d+ )\[?lost \d* ?events/,
  /^dtrace: (\d+ .*drops?|error on enabled probe)/,
];

const OWN = [
  // iosnoop, biosnoop, bpftrace and DTrace
  /^(tracing|ending tracing|attaching|attached \d|detaching|exiting|hit ctrl-c)\b/,
  /^(warning|dtrace|libbpf):|^\d+ warnings? generated|^@\w*(\[.*\])?:/,
  // The shell, and whoever pasted it
  /^\^c$|^\[?(\.\.\.|…)\]?$|^([$%]|\S+@\S+( \S+)? ?[$#%]|\[sudo\])( |$)/,
  // blkparse's summary, and a scheduler's message, which keeps the default layout under -f
  /^(cpu\s?\d+|total|events) \(.*\):|^(throughput \(r\/w\)|skips|io unplugs):|^input file .* added$/,
  /^(pc )?(reads?|writes?) (queued|dispatches|disp\.|requeued|req\.|completed|compl\.|merges|depth):/,
  /^(allocation|dispatch|completion) wait:|^\S.* \(\d+(, \.\.\.)?\)$|^\d+,\d+ +\d+ +\d+ +[\d.]+ +\d+ +m +n /,
  // blktrace's summary
  /^=== \S+ ===$|^(cpu +\d+|total): +\d+ events/,
];

const [ANY_LOST, ANY_OWN] = [LOST, OWN].map(
  (patterns) => new RegExp(patterns.map(({ source }) => source).join('|')),
);

/** Ctrl-C is echoed at the start of whatever line comes next. */
export function withoutInterrupt(text: string): string {
  return text.length > 2 && text.startsWith('^C') ? text.slice(2) : text;
}

/** Why the line is skipped, or null if it is none of these. */
export function toolLineOf(line: string): string | null {
  // A spreadsheet pads a line to the table's width.
  const text = withoutInterrupt(line)
    .replace(/^["\s]+|(?<![",;\s])[",;\s]+$/g, '')
    .replaceAll('\t', ' ')
    .toLowerCase();
  if (ANY_LOST.test(text))
    return 'Skipped as the tool’s warning that it lost events, so some requests are missing';
  return ANY_OWN.test(text) ? 'Skipped as the tool’s own messages or summary' : null;
}
