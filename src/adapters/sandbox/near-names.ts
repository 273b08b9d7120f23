// Guessing which name was meant.

import leven from 'leven';
import { HOOK_SPECS } from './hook-specs.ts';

const MOST_TYPING_ERRORS = 2;

/** `cleen`, `Clean`, `cleaner` and `cleanBand` are all near `clean`. */
export function nearName(name: string, known: string[]): string | undefined {
  const distanceTo = (other: string): number => leven(name.toLowerCase(), other.toLowerCase());
  return known
    .filter((other) => distanceTo(other) <= MOST_TYPING_ERRORS || name.toLowerCase().startsWith(other))
    .sort((a, b) => distanceTo(a) - distanceTo(b))
    .at(0);
}

/** It `isSlip` if the name is so near a member's that it can hardly be meant as it stands. */
export function missingMember(
  owner: string,
  fullName: string,
  known: string[],
): { message: string; isSlip: boolean } {
  const name = fullName.slice(0, 40);
  const lacks = `${owner} has no member ${name}`;
  const isOwn = owner === 'arrays' || owner === 'parameters';
  const others = Object.values(HOOK_SPECS).filter(
    ({ members }) => !isOwn && members.some(([member]) => member === name),
  );
  const near =
    nearName(name, known) ??
    known.find((other) => name.length > 3 && other.toLowerCase().includes(name.toLowerCase()));
  if (near) {
    const isSlip =
      others.length === 0 &&
      leven(name.toLowerCase(), near.toLowerCase()) <= (name.length > 4 ? MOST_TYPING_ERRORS : 1);
    return { message: `${lacks}; did you mean ${near}?`, isSlip };
  }
  const rest =
    others.length > 0
      ? ` here; it is there in ${others.map((spec) => spec.name).join(', ')}`
      : isOwn
        ? `; declare it in export const ${owner} = { … }`
        : '; the editor’s help lists those that it has';
  return { message: lacks + rest, isSlip: false };
}
