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
    },
    {
      label: 'Metadata',
      text: `${formatBytes(cache.metadata_written)}, btree ${formatBytes(cache.btree_written)}`,
    },
    ...diskFacts(figures),
  ];
}
