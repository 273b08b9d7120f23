// How long a caption must stay on the screen to be read.

/** To notice that there is something new, and then for each character. That is about 200 words in a minute. */
const NOTICE_MS = 500;
const CHARACTER_MS = 50;
/** A sentence that has been read need not be read again for its new figures. */
export const FIGURES_MS = 1500;

export function differsOnlyInFigures(text: string, other: string): boolean {
  const wording = (each: string): string => each.replace(/\d(?:[\d,.]*\d)?/g, '0');
  return wording(text) === wording(other);
}

/** `before` is the caption whose place it takes. */
export function readingMs(text: string, before: string = ''): number {
  if (text === '') return 0;
  return differsOnlyInFigures(text, before) ? FIGURES_MS : NOTICE_MS + CHARACTER_MS * text.length;
}
