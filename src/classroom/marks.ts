// A lesson marks a term where it explains it, like this: "a ring called a [[track]]".

const MARK = /\[\[([^[\]]+)\]\]/;

/** The parts at odd places are the marked terms. */
export function splitAtMarks(text: string): string[] {
  return text.split(MARK);
}

export function markedTerms(text: string): string[] {
  return splitAtMarks(text).filter((_, i) => i % 2 === 1);
}

export function withoutMarks(text: string): string {
  return splitAtMarks(text).join('');
}
