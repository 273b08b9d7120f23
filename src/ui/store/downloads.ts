// The files that the page needs only later. It keeps each in memory, because a new version may take them off the server.

import sweepWorkerUrl from '../../worker/compare/sweep-worker.ts?worker&url';

const downloads = new Map<string, Promise<Blob>>();

async function fetchFile(url: string): Promise<Blob> {
  const response = await fetch(url);
  // Some servers answer with a page of their own for a file that they lack.
  if (!response.ok || response.headers.get('Content-Type')?.startsWith('text/html'))
    throw new Error('the server does not have it');
  return response.blob();
}

/** A file is fetched once, or again if that failed. */
export function download(url: string, description: string): Promise<Blob> {
  const file =
    downloads.get(url) ??
    fetchFile(url).catch((cause: unknown) => {
      downloads.delete(url);
      throw new Error(`${description} could not be loaded from the server.`, { cause });
    });
  downloads.set(url, file);
  return file;
}

let sweepWorkerCopy: string | undefined;

/** The build makes this worker a single file, so it can start from a copy. `npm run dev` does not. */
export async function sweepWorkerAddress(): Promise<string> {
  if (import.meta.env.DEV) return sweepWorkerUrl;
  const script = await download(sweepWorkerUrl, 'The program that runs a sweep');
  return (sweepWorkerCopy ??= URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
}
