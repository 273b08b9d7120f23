/** One of the user's own files, on its way into a run's file system. */
export interface UploadedFile {
  path: string;
  bytes: Uint8Array;
}
