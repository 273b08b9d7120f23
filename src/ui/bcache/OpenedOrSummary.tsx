// A panel gives its opened picture when it is enlarged, in a lesson, and in an embedding page that has room for it.
// In the lab it gives a summary.

import { lazy, Suspense, useRef, type ReactElement, type ReactNode } from 'react';
import { useSize } from '../shared/use-size.ts';
import { usePage, useRun } from '../store/store.ts';
import './opened-or-summary.css';

const LEAST_EMBEDDED_HEIGHT = 360;

export const loadOpenedPictures = (): Promise<typeof import('./opened/index.ts')> =>
  import('./opened/index.ts');

/** By the titles of their panels. */
const PICTURES = {
  Btree: lazy(async () => ({ default: (await loadOpenedPictures()).OpenedTree })),
  Journal: lazy(async () => ({ default: (await loadOpenedPictures()).OpenedJournal })),
};

/** The children are the summary. */
export function OpenedOrSummary({
  title,
  children,
}: {
  title: keyof typeof PICTURES;
  children: ReactNode;
}): ReactElement {
  const bodyRef = useRef<HTMLDivElement>(null);
  const { height } = useSize(bodyRef);
  const isEnlarged = usePage((page) => page.enlarged === title);
  const isEmbedded = usePage((page) => page.embed !== null);
  const isInLesson = useRun(({ info }) => info.isTemporary) && !isEmbedded;
  const Opened = PICTURES[title];
  const isOpened = isEnlarged || isInLesson || (isEmbedded && height >= LEAST_EMBEDDED_HEIGHT);
  return (
    <div className="opened-or-summary" data-in-lesson={isInLesson} ref={bodyRef}>
      <Suspense fallback={children}>{isOpened ? <Opened /> : children}</Suspense>
    </div>
  );
}
