// bcache's facts in the inspector's summary.

import { formatBytes } from '../../core/base/units.ts';
import type { Figures } from '../../core/report/report.ts';
import type { Fact } from '../../worker/inspect/inspection.ts';
import { diskFacts } from '../panels/inspector/disk-facts.ts';

export function bcacheFacts(figures: Figures): Fact[] {
  const { cache, readHitPercent } = figures;
  if (!cache) return diskFacts(figures);
  return [
    {
      label: 'Cache',
      text: `${readHitPercent === null ? 'no reads' : `${Math.round(readHitPercent)}% hits`}, ${formatBytes(cache.bypassed)} bypassed`,
      help: 'A hit is a read that found all its data on the SSD. Bypassed data went straight to or from the disk, without being cached.',
    },
    {
      label: 'Metadata',
      text: `${formatBytes(cache.metadata_written)} written,\n${formatBytes(cache.btree_written)} of it for the btree`,
      help: 'What bcache has written to the SSD for its own records: the btree, the journal and its tables.',
    },
    ...diskFacts(figures),
  ];
}
