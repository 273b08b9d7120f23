// Which stop of a trip is shown. The user moves on, or lets it go on at the pace of reading.

import { useCallback, useEffect, useState } from 'react';
import { clamp } from '../../core/base/units.ts';
import type { StationId, Trip } from '../../worker/follow/trip.ts';
import { readingMs } from '../shared/reading-time.ts';
import { prefersStillness, select } from '../store/actions.ts';
import { stationOf } from './layout.ts';

/** The lab's own panel for a station. */
const PANELS: Partial<Record<StationId, string>> = {
  bucket: '.panel.buckets',
  journal: '.panel.journal',
  btree: '.panel.btree',
  staging: '.panel.bands',
  band: '.panel.bands',
};

export interface Pace {
  index: number;
  goTo: (index: number) => void;
  /** Null once the marker is at the stop. */
  onArrive: (() => void) | null;
  isAutomatic: boolean;
  toggleAutomatic: () => void;
}

export function useStops({ stops, isWhole }: Trip): Pace {
  const [{ wanted, isMoving }, setPlace] = useState({ wanted: 0, isMoving: false });
  const [isOn, setOn] = useState(false);
  const last = stops.length - 1;
  const index = Math.min(wanted, last);
  const stop = stops[index];
  const isAutomatic = isOn && !(isWhole && index === last);
  const arrive = useCallback(() => setPlace((place) => ({ ...place, isMoving: false })), []);

  const dwellMs = isAutomatic && !isMoving && index < last ? readingMs(stop.text) : 0;
  useEffect(() => {
    if (dwellMs === 0) return undefined;
    const timer = setTimeout(() => setPlace({ wanted: index + 1, isMoving: !prefersStillness() }), dwellMs);
    return () => clearTimeout(timer);
  }, [dwellMs, index]);

  useEffect(() => {
    if (isMoving) return;
    if (stop.about) select(stop.about);
    const panel = PANELS[stationOf(stop)];
    if (panel)
      document
        .querySelector(panel)
        ?.scrollIntoView({ block: 'nearest', behavior: prefersStillness() ? 'auto' : 'smooth' });
  }, [stop, isMoving]);

  return {
    index,
    isAutomatic,
    onArrive: isMoving ? arrive : null,
    goTo(chosen) {
      const next = clamp(chosen, 0, last);
      setOn(false);
      if (next !== index) setPlace({ wanted: next, isMoving: next > index && !prefersStillness() });
    },
    toggleAutomatic() {
      setOn(!isAutomatic);
      if (!isAutomatic)
        setPlace({ wanted: index === last ? 0 : index + 1, isMoving: index < last && !prefersStillness() });
    },
  };
}
