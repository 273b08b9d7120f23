// What the opened btree looks up: the sector or key that is selected, or else the latest request.

import { useEffect, useState } from 'react';
import { startOf } from '../../../core/bcache/format/bkey.ts';
import type { Frame } from '../../../worker/frame.ts';
import { usePage, useRun } from '../../store/store.ts';
import type { TreeOptions } from '../../../worker/bcache/opened-tree.ts';

/** During play the picture stays with one request for this long, so that its lookup can be followed. */
const DWELL_MS = 8000;

type Request = Frame['recent']['last'];

function useLatestRequest(): Request {
  const last = useRun(({ frame }) => frame.recent.last);
  const playing = useRun(({ frame }) => frame.playing);
  const [held, setHeld] = useState(last);
  if (held !== last && (!playing || held === null)) setHeld(last);
  useEffect(() => {
    if (!playing) return undefined;
    const timer = setInterval(() => setHeld(usePage.getState().frame?.recent.last ?? null), DWELL_MS);
    return () => clearInterval(timer);
  }, [playing]);
  return held;
}

export interface Sought extends Pick<TreeOptions, 'lookup' | 'leaf'> {
  /** The kind of the request that the lookup is for, if it is for one. */
  request: string | null;
}

export function useLookup(): Sought {
  const selection = usePage(({ view }) => view.selection);
  const request = useLatestRequest();
  if (selection?.kind === 'key') return { lookup: startOf(selection.key), leaf: null, request: null };
  if (selection?.kind === 'sector') return { lookup: selection, leaf: null, request: null };
  return {
    lookup: request && { volume: request.volume, sector: request.sector },
    leaf: selection?.kind === 'node' ? selection.end - 1 : null,
    request: request?.operation ?? null,
  };
}
