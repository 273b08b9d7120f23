// Finds a glossary's terms in a text, in the singular and in the plural.

/** Terms are in the singular, and in lower case unless they are always written otherwise. */
export type Glossary = Record<string, string>;

export interface Term {
  name: string;
  meaning: string;
}

function pluralOf(name: string): string {
  if (/(s|sh|ch)$/.test(name)) return `${name}es`;
  return /[^aeiou]y$/.test(name) ? `${name.slice(0, -1)}ies` : `${name}s`;
}

export class Terms {
  private readonly byWord = new Map<string, Term>();
  private readonly pattern: RegExp;

  constructor(glossary: Glossary) {
    for (const [name, meaning] of Object.entries(glossary)) {
      const [term, word] = [{ name, meaning }, name.toLowerCase()];
      this.byWord.set(pluralOf(word), term).set(word, term);
    }
    const words = [...this.byWord.keys()].sort((a, b) => b.length - a.length).join('|');
    this.pattern = new RegExp(`(?<![\\w/.-])(${words})(?![\\w/-]|\\.\\w)`, 'i');
  }

  find(word: string): Term | undefined {
    return this.byWord.get(word.toLowerCase());
  }

  /** The parts at odd places are terms. */
  split(text: string): string[] {
    return text.split(this.pattern);
  }
}
