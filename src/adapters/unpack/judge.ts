// Whether a member of an archive is a trace, as far as its name and its first bytes tell.

import { InputError } from '../../core/base/errors.ts';
import { kindOfBinary } from '../../core/workload/traces/binary-files.ts';
import { TraceReader } from '../../core/workload/traces/trace-reader.ts';
import { CHUNK_BYTES } from './byte-reader.ts';

/** Reading a member's start takes some milliseconds, and so many traces leave the choice to the user anyway. */
const MOST_RECOGNISED = 100;
const MOST_TRIED = 1000;

const CLUTTER: [path: RegExp, what: string][] = [
  [/(^|\/)(__MACOSX\/|\.(?!\.\/)|Thumbs\.db$|desktop\.ini$)/i, 'a hidden file'],
  [/(^|\/)(md5|sha\d*|b2|check|ck)sums?(\.\w+)?$|\.(md5|sha\d*|sfv|sig|asc)(sum)?(\.txt)?$/i, 'checksums'],
  [
    /(^|\/)(read[_-]?me[^/]*|(licen[cs]e|copying|copyright|notice|disclaimer|authors|citation|changelog)(\.txt)?)$/i,
    'a document',
  ],
  [/\.(md|rst|pdf|html?|rtf|tex|bib|png|jpe?g|svg)$/i, 'a document'],
  [/\.(py|sh|pl|awk|c|h|cpp|ipynb|fio|json|ya?ml)$|(^|\/)Makefile$/i, 'a program or its settings'],
];

export interface Verdict {
  /** `unknown` may yet be a trace, for example once its columns are named. `other` is none. */
  kind: 'trace' | 'unknown' | 'other';
  /** The name of its format, or what else is known of it. */
  about: string;
  /** Why it cannot be read. */
  problem: string | null;
  /** It is shorter than one chunk. */
  isSmall: boolean;
}

function formatOf(start: Uint8Array): string | null {
  const file = { name: '', chunks: () => [start] };
  try {
    for (const steps = new TraceReader([file], { skipBadRows: true }, { add() {}, clear() {} }).read(); ;) {
      const step = steps.next();
      if (step.done) return step.value.summary.format;
    }
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function clutterOf(path: string): string | undefined {
  return CLUTTER.find(([pattern]) => pattern.test(path))?.[1];
}

export class Judge {
  private recognised = 0;
  private tried = 0;

  /** Without `start` nothing is judged: a file that the user gave directly is read in any case. */
  verdictOn(path: string, start: Uint8Array | null): Verdict {
    const unjudged: Verdict = { kind: 'unknown', about: '', problem: null, isSmall: false };
    if (!start) return unjudged;
    const clutter = start.length === 0 ? 'empty' : clutterOf(path);
    if (clutter) return { ...unjudged, kind: 'other', about: clutter };
    if (this.recognised >= MOST_RECOGNISED || ++this.tried > MOST_TRIED) return unjudged;
    const format = formatOf(start);
    if (format) return (this.recognised++, { ...unjudged, kind: 'trace', about: format });
    const binary = kindOfBinary(start);
    if (binary) return { ...unjudged, kind: 'other', about: binary };
    return { ...unjudged, about: 'not recognised', isSmall: start.length < CHUNK_BYTES };
  }

  verdictOnUnread(path: string, problem: string, isNoTrace: boolean): Verdict {
    const kind = isNoTrace || clutterOf(path) ? 'other' : 'unknown';
    return { kind, about: problem, problem, isSmall: false };
  }
}
