import type { ChosenFile } from './file-actions.ts';

async function filesOf(entry: FileSystemEntry): Promise<ChosenFile[]> {
  if (entry.isFile) {
    const blob = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ path: entry.fullPath.slice(1), blob }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: ChosenFile[][] = [];
  // A folder is listed in batches, and an empty one is the last.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return found.flat();
    for (const each of batch) found.push(await filesOf(each));
  }
}

/** With all that is in any dropped folder. It must be called during the event. */
export async function droppedFiles({ items }: DataTransfer): Promise<ChosenFile[]> {
  const lists = [...items].map(async (item): Promise<ChosenFile[]> => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesOf(entry) : file ? [{ path: file.name, blob: file }] : [];
  });
  return (await Promise.all(lists)).flat();
}
