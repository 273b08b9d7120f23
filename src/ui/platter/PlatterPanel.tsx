// The platter's panel. Its code comes after the first run is shown, and until then the panel keeps its place.

import { lazy, Suspense, type ReactElement } from 'react';
import './platter.css';

const Contents = lazy(() => import('./PlatterContents.tsx'));

function LatePanel({ isBeside }: { isBeside: boolean }): ReactElement {
  return (
    <Suspense fallback={<div className={isBeside ? 'panel platter small' : 'panel platter'} />}>
      <Contents isBeside={isBeside} />
    </Suspense>
  );
}

/** For a row of the lab. */
export function PlatterPanel(): ReactElement {
  return <LatePanel isBeside />;
}

/** For a lesson or an embedding page. */
export function FullPlatterPanel(): ReactElement {
  return <LatePanel isBeside={false} />;
}
