// Compare and Sweep start afresh from the open run's present settings. This says so where that is another run.

import type { ReactElement } from 'react';
import { formatCount } from '../../core/base/units.ts';
import { useRun } from '../store/store.ts';

export function MidRunNote(): ReactElement | null {
  const last = useRun(({ frame }) => frame.timeline.acts).at(-1);
  if (!last) return null;
  return (
    <p role="note">
      <strong>You changed the open run on its way</strong>, last at request {formatCount(last.request)} (
      {last.text}). That is not played again here: the settings and the policy that it has now hold from the
      first request, and other commands are left out.
    </p>
  );
}
