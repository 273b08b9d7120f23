// What the user has pasted. It outlasts the dialog, so that they can look at a case and come back. It is never stored.

import { create } from 'zustand';
import { decodeText } from '../../core/base/text.ts';
import { checkReportSize } from '../../core/machine/recognise.ts';
import { messageOf } from '../../core/base/errors.ts';
import { report } from '../store/actions.ts';
import { usePage } from '../store/store.ts';

/** A longer text would make its box slow. A real disk's list of zones has several megabytes. */
export const MOST_IN_BOX = 200_000;

export interface Pasted {
  /** Long texts, which are kept out of the box. They count as lying before it. */
  long: string[];
  box: string;
}

export const usePasted = create<Pasted>(() => ({ long: [], box: '' }));

export function wholeText({ long, box }: Pasted): string {
  return [...long, box].join('\n');
}

export function addText(given: string): void {
  const text = given.trimEnd();
  usePasted.setState(({ long, box }) =>
    text.length > MOST_IN_BOX
      ? { long: [...long, text] }
      : { box: box.trim() ? `${box.trimEnd()}\n${text}` : text },
  );
}

export function replaceText(box: string): void {
  usePasted.setState({ long: [], box });
}

/** They take the place of what was there, since that may be of another machine. */
export async function openReportFiles(files: File[]): Promise<void> {
  if (files.length === 0) return;
  try {
    checkReportSize(files.reduce((bytes, { size }) => bytes + size, 0));
    const texts = await Promise.all(
      files.map(async (file) => decodeText(new Uint8Array(await file.arrayBuffer()))),
    );
    const binary = files.find((_, i) => texts[i].includes('\0'));
    if (binary) return report(`${binary.name} is not a text file, so it is no report of a machine.`);
    replaceText('');
    texts.forEach(addText);
  } catch (error) {
    report(`${files[0].name}: ${messageOf(error)}`);
  }
}

/** Selects that line of the whole text, if it is in the box. */
export function showLine(number: number): void {
  const { long, box } = usePasted.getState();
  const index = long.reduce((left, text) => left - text.split(/\r\n|\n|\r/).length, number - 1);
  const area = document.querySelector<HTMLTextAreaElement>('.my-machine textarea');
  if (!area || index < 0) return;
  const lines = box.split(/\r\n|\n|\r/);
  const start = lines.slice(0, index).reduce((length, line) => length + line.length + 1, 0);
  area.focus();
  area.setSelectionRange(start, start + (lines.at(index)?.length ?? 0));
  area.scrollTo(0, index * parseFloat(getComputedStyle(area).lineHeight) - area.clientHeight / 2);
}

export function closeDialog(): void {
  usePage.setState({ machineFiles: null });
}
