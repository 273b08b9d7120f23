// A log beats a conventional disk at random writes, and a reader could give the shingles the credit.

import type { ReactElement } from 'react';
import type { Variant } from '../../core/debug/comparison.ts';
import { frontOf } from '../../core/disk/settings.ts';
import { tryChanges } from '../../core/scenario/settings.ts';
import type { Scenario } from '../../core/systems.ts';
import './room-warning.css';

export function LogNote({
  scenario,
  variants,
}: {
  scenario: Scenario;
  variants: Variant[];
}): ReactElement | null {
  const fronts = variants.map(({ changes }) => frontOf(tryChanges(scenario, changes).scenario.disk));
  return fronts.includes('log') && fronts.includes('conventional') ? (
    <p className="room-warning" role="note">
      <strong>This is not a test of shingles.</strong> The log turns random writes into sequential ones, while
      the conventional disk writes in place. A log is just as quick on tracks that do not overlap.
    </p>
  ) : null;
}
