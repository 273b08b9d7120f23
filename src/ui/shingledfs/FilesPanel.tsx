// The file browser, in the words of ShingledFS.

import type { ReactElement } from 'react';
import { FileBrowser } from '../files/FileBrowser.tsx';
import { STATE_COLOURS } from './BufferCachePanel.tsx';

export function FilesPanel(): ReactElement {
  return (
    <FileBrowser
      placesHeading="Bands"
      cachedColours={STATE_COLOURS}
      savingNote="However small the change, saving appends the whole file again, and its old blocks die."
    />
  );
}
