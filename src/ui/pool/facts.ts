// The pool's facts in the inspector's summary.

import { formatBytes, plural } from '../../core/base/units.ts';
import type { Figures } from '../../core/report/report.ts';
import type { Fact } from '../../worker/inspect/inspection.ts';
import { diskWriteFacts } from '../panels/inspector/disk-facts.ts';

export function poolFacts(figures: Figures): Fact[] {
  const facts = diskWriteFacts(figures);
  if (!figures.pool) return facts;
  const { copygcRuns, bytesWritten, badCopies, lostExtents } = figures.pool;
  facts.push({
    label: 'Copygc',
    text: `emptied ${plural(copygcRuns, 'bucket')} by moving ${formatBytes(bytesWritten.copygc)}`,
    help: 'Copygc is the pool’s cleaner. It empties a bucket by copying the data that is still needed to another one.',
  });
  if (badCopies + lostExtents > 0)
    facts.push({
      label: 'Damage',
      text: `${plural(badCopies, 'bad copy', 'bad copies')}, ${plural(lostExtents, 'extent')} lost`,
      help: 'A bad copy does not match its checksum. An extent, which is a run of sectors, is lost when it has no good copy left.',
    });
  return facts;
}
