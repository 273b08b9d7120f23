/** A user's text as a file name: nothing in it can name a folder or upset a file system. */
export function safeFileName(text: string): string {
  return text.replace(/[^\p{L}\p{N} ()_.-]/gu, '_').replace(/^[. -]+/, '') || 'unnamed';
}

export function fileNameOf(text: string, extension: string): string {
  return `${safeFileName(text)}.${extension}`;
}

export function downloadAs(blob: Blob, fileName: string): void {
  const url = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href: url, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export function download(content: Blob | string, name: string, extension: string): void {
  downloadAs(new Blob([content], { type: 'application/octet-stream' }), fileNameOf(name, extension));
}
