// What the file browser can do. Each leaves its answer in the page's state.

import { messageOf } from '../../core/base/errors.ts';
import { formatBytes, MIB, plural } from '../../core/base/units.ts';
import { joinPath } from '../../core/files/program.ts';
import { downloadAs, safeFileName } from '../shared/download.ts';
import { engine, execute } from '../store/actions.ts';
import { usePage } from '../store/store.ts';

const MOST_EDITED_BYTES = MIB;

export interface Editing {
  path: string;
  text: string;
  /** A text box knows only line feeds. */
  lineEnd: '\n' | '\r\n';
}

export interface ChosenFile {
  /** From the folder that is shown. */
  path: string;
  blob: Blob;
}

/** Returns the error, if there was one. */
async function answer(work: () => Promise<string>): Promise<string | null> {
  const fileAnswer = await work().catch((error) => `error: ${messageOf(error)}`);
  usePage.setState({ fileAnswer });
  return fileAnswer.startsWith('error: ') ? fileAnswer.slice('error: '.length) : null;
}

export function changeFiles(command: string): Promise<string | null> {
  return answer(async () => (await execute(command)).at(-1) ?? '');
}

export async function uploadFiles(files: ChosenFile[] | Promise<ChosenFile[]>): Promise<void> {
  const folder = usePage.getState().frame?.files?.folder ?? '/';
  await answer(async () => {
    const placed = (await files).map(({ path, blob }) => ({ path: joinPath(folder, path), blob }));
    usePage.setState({ busy: `Storing ${plural(placed.length, 'file')}` });
    return engine.files.upload(placed);
  });
  usePage.setState({ busy: null });
}

export async function downloadFile({ name, path }: { name: string; path: string }): Promise<void> {
  await answer(async () => {
    const bytes = (await engine.files.read(path)) as BlobPart;
    downloadAs(new Blob([bytes], { type: 'application/octet-stream' }), safeFileName(name));
    return 'ok';
  });
}

function textOf(bytes: Uint8Array): string | null {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return null;
  }
}

/** Null for a file that saving from a text box would change in other places too. */
export async function openEditor(path: string): Promise<Editing | null> {
  let editing: Editing | null = null;
  await answer(async () => {
    const bytes = await engine.files.read(path);
    if (bytes.length > MOST_EDITED_BYTES)
      return `error: the editor takes up to ${formatBytes(MOST_EDITED_BYTES)}`;
    const text = textOf(bytes);
    if (text === null || text.includes('\0'))
      return 'error: it is not UTF-8 text, so it cannot be edited here';
    const lineEnd = text.includes('\r') ? '\r\n' : '\n';
    if (text.replace(/\r\n?|\n/g, lineEnd) !== text)
      return 'error: its line ends are mixed, and editing would change them';
    editing = { path, text: text.replaceAll('\r', ''), lineEnd };
    return 'ok';
  });
  return editing;
}

export function saveEdited({ path, text, lineEnd }: Editing): Promise<string | null> {
  return answer(() => engine.files.upload([{ path, blob: new Blob([text.replaceAll('\n', lineEnd)]) }]));
}
