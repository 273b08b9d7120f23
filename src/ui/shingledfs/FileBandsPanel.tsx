// The shared panels of the bands, with the captions and legends that fit a disk full of files.

import type { ReactElement } from 'react';
import { BandsPanel, TracksPanel } from '../panels/bands/BandsPanel.tsx';
import { DISK_PICTURES, EMPTY, HEAD, LIVE, RECORDS, type DiskPicture } from '../panels/bands/disk-kinds.ts';
import type { LegendItem } from '../shared/Legend.tsx';
import { useRun } from '../store/store.ts';

const SELECTED: LegendItem = { label: 'selected file', colour: 'btree' };

const IN_PLACE: DiskPicture = {
  caption: 'A conventional disk: files change in place',
  legend: [SELECTED, LIVE, EMPTY, RECORDS, HEAD],
};

const APPENDED: DiskPicture = {
  ...DISK_PICTURES.log,
  caption: 'Bands are written only in order, so each file is appended whole',
  legend: [SELECTED, ...DISK_PICTURES.log.legend],
};

function useFilePicture(): DiskPicture {
  return useRun(({ info }) => (info.scenario.disk.kind === 'conventional' ? IN_PLACE : APPENDED));
}

export function FileBandsPanel(): ReactElement {
  return <BandsPanel picture={useFilePicture()} />;
}

export function FileTracksPanel(): ReactElement {
  return <TracksPanel picture={useFilePicture()} />;
}
