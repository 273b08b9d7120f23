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
    text: `${plural(copygcRuns, 'bucket')}, ${formatBytes(bytesWritten.copygc)} moved`,
  });
  if (badCopies + lostExtents > 0)
    facts.push({
      label: 'Damage',
      text: `${plural(badCopies, 'bad copy', 'bad copies')}, ${plural(lostExtents, 'extent')} lost`,
    });
  return facts;
}
