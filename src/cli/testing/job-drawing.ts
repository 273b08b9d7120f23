// A fio job while it is being drawn, and the ways to write it down. With it goes the most that must agree with fio's
// own log, given that our random numbers are not fio's: the `order` of the requests, the set of `blocks`, the
// `counts` or the `bytes` of each operation, or the `total` of all. Of a replay there is only fio's `report`.

const FACTS = ['order', 'blocks', 'counts', 'bytes', 'total', 'report'];
const KIB = 1024;

const linesOf = (entries) => entries.map(([option, value]) => `${option}=${value}\n`).join('');

export class Drawing {
  options = {};
  /** Those of a job that this one waits for. */
  earlier = null;
  /** A file that must exist beforehand, as a device does. */
  device = null;
  files = {};
  variables = {};
  fact = 'order';

  /** `below(n)` gives a random whole number under n. */
  constructor(name, below) {
    this.name = name;
    this.below = below;
  }

  pick = (...choices) => choices[this.below(choices.length)];
  oneIn = (count) => this.below(count) === 0;
  between = (least, most) => least + this.below(most - least + 1);
  set = (options) => Object.assign(this.options, options);
  maybe = (count, options) => this.oneIn(count) && this.set(options);

  weaken(fact) {
    if (FACTS.indexOf(fact) > FACTS.indexOf(this.fact)) this.fact = fact;
  }

  /** In one of the ways to write it. */
  spell(bytes) {
    if (bytes % KIB !== 0 || this.oneIn(4))
      return this.pick(String(bytes), `0x${bytes.toString(16)}`, `${bytes}b`);
    return bytes / KIB + (this.options.kb_base === 1000 ? 'KiB' : this.pick('k', 'K', 'kb', 'Ki'));
  }

  /** One value may go into a variable, and the last options into an included file. */
  write() {
    const { name, files, variables, fact, device } = this;
    const log = fact === 'report' ? [] : [['write_iolog', `${name}.log`]];
    const entries = Object.entries(this.options);
    const first = this.earlier ? `[${name}a]\n${linesOf([...Object.entries(this.earlier), ...log])}` : '';
    const summary = `[${fact}] ${first}${linesOf(entries)}`.replaceAll('\n', ' ');
    if (this.oneIn(6)) {
      const entry = this.pick(...entries);
      [variables[`V${name}`], entry[1]] = [String(entry[1]), `\${V${name}}`];
    }
    if (this.oneIn(6)) files[`${name}.inc`] = linesOf(entries.splice(this.below(entries.length)));
    const include = `${name}.inc` in files ? `include ${name}.inc\n` : '';
    const text = `${first}[${name}]\n${linesOf([...log, ...entries])}${include}`;
    return { name, text, summary, files, variables, device, fact };
  }
}
