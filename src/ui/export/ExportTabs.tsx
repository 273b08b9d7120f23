import type { ReactElement } from 'react';
import type { ExportOffer } from '../../worker/exports/exporter.ts';
import { Tabs } from '../shared/Tabs.tsx';
import { ImageExport } from './ImageExport.tsx';
import { IologExport } from './IologExport.tsx';
import { ResultExport } from './ResultExport.tsx';
import { ShareExport } from './ShareExport.tsx';

export default function ExportTabs({ offer }: { offer: ExportOffer }): ReactElement {
  return (
    <Tabs
      tabs={{
        Images: <ImageExport offer={offer} />,
        'Link and project': <ShareExport />,
        Results: <ResultExport />,
        Workload: <IologExport volumes={offer.workloadVolumes} />,
      }}
    />
  );
}
