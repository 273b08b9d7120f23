// What a job may take from outside its own text: variables, included files and logs to replay. The reader gets them
// only from its caller, who asks the user. It never looks at the machine itself.

import { InputError, quote } from '../../base/errors.ts';

export interface GivenFile {
  sizeBytes: number;
  read(offset: number, length: number): Uint8Array;
}

export interface JobSources {
  variables: ReadonlyMap<string, string>;
  /** Null if it has not been given. */
  file(name: string): GivenFile | null;
}

export const NO_JOB_SOURCES: JobSources = { variables: new Map(), file: () => null };

export interface JobNeeds {
  variables: string[];
  files: string[];
}

export class MissingParts extends InputError {
  constructor(readonly needs: JobNeeds) {
    const parts = [
      ...needs.variables.map((name) => `the variable ${name}`),
      ...needs.files.map((name) => `the file ${quote(name)}`),
    ];
    super(`it needs ${parts.join(' and ')}`);
  }
}

/** fio takes these from its machine. Here they are fixed, so that a job plays the same everywhere. */
const KEYWORDS = { pagesize: '4096', ncpus: '4', mb_memory: '8192' };
const KEYWORD = /\$(pagesize|ncpus|mb_memory)/g;

/** Gathers all that is missing, so that the user is asked once. */
export class Outside {
  private readonly variables = new Set<string>();
  private readonly files = new Set<string>();
  /** Those that a pasted command sets itself. */
  readonly assigned = new Map<string, string>();

  constructor(
    private readonly sources: JobSources,
    private readonly warn: (message: string) => void,
  ) {}

  /** A variable that only names the job's file may stay a name. */
  expand(text: string, isNeeded: boolean = true): string {
    const given = (name: string): string | undefined =>
      this.sources.variables.get(name) ?? this.assigned.get(name);
    const expanded = text.replace(/\$\{(\w+)(?::?-([^}]*))?\}/g, (all, name: string, fallback?: string) => {
      const value = given(name) ?? fallback;
      if (value === undefined && isNeeded) this.variables.add(name);
      else if (value === undefined)
        this.warn(`the variable ${name} is not given, and is taken for a name of its own`);
      return value ?? all;
    });
    const result = expanded.replace(KEYWORD, (_all, name: keyof typeof KEYWORDS) => {
      if (name !== 'pagesize' && given(name) === undefined)
        this.warn(`$${name} is taken as ${KEYWORDS[name]}; set the variable ${name} for another value`);
      return given(name) ?? KEYWORDS[name];
    });
    // With a keyword, fio does arithmetic without parentheses too.
    return isNeeded && result !== expanded && /^[^:,]*[*/+-][^:,]*$/.test(result) ? `(${result})` : result;
  }

  file(name: string): GivenFile | null {
    if (name.includes('${')) return null;
    const source = this.sources.file(name);
    if (!source) this.files.add(name);
    return source;
  }

  checkComplete(): void {
    if (this.variables.size + this.files.size > 0)
      throw new MissingParts({ variables: [...this.variables], files: [...this.files] });
  }
}
