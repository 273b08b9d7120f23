// One trip: its map, the sentence of the stop that is shown, the controls that move the marker, and the bar of its time.

import { useEffect, useRef, type KeyboardEvent, type ReactElement } from 'react';
import { formatDuration, SECOND } from '../../core/base/units.ts';
import type { Cargo, Copy, Trip } from '../../worker/follow/trip.ts';
import { Glossed } from '../classroom/Glossed.tsx';
import { Icon } from '../shared/Icon.tsx';
import { Thing } from './glyphs.tsx';
import { TimeBar } from './TimeBar.tsx';
import { TripPicture } from './TripPicture.tsx';
import { useStops } from './use-stops.ts';
import { visit } from './use-trip.ts';

const MEANINGS: [kind: Copy | Cargo, label: string, isKey?: boolean][] = [
  ['question', 'a read'],
  ['dirty', 'data, not yet home'],
  ['clean', 'at home, or a copy'],
  ['unsaved', 'key in memory', true],
  ['journal', 'key in the journal', true],
  ['btree', 'key in the btree', true],
  ['dead', 'not needed'],
  ['destroyed', 'lost'],
];

function TripLegend({ trip: { stops } }: { trip: Trip }): ReactElement {
  const used = new Set(
    stops.flatMap(({ cargo, marks }) => [cargo, ...Object.values(marks ?? {}).map(({ copy }) => copy)]),
  );
  return (
    <ul className="legend" aria-label="Legend">
      {MEANINGS.filter(([kind]) => used.has(kind)).map(([kind, label, isKey = false]) => (
        <li key={kind}>
          <svg viewBox="-14 -10 28 20" width={20} height={14} aria-hidden="true">
            <Thing kind={kind} isKey={isKey} />
          </svg>
          {label}
        </li>
      ))}
      {stops.some(({ shuns }) => shuns) && <li>✕ way not taken</li>}
    </ul>
  );
}

/** In a lesson, the keys go on to the lesson's steps at either end of the trip. */
export function TripView({ trip, isInLesson = false }: { trip: Trip; isInLesson?: boolean }): ReactElement {
  const { index, goTo, onArrive, isAutomatic, toggleAutomatic } = useStops(trip);
  const { stops, startUs } = trip;
  const stop = stops[index];
  const ref = useRef<HTMLDivElement>(null);
  // The keys work at once, unless the user is at work in the header or on the run's own controls.
  useEffect(() => {
    if (document.activeElement?.closest('.follow, .top-bar, .timeline')) return;
    ref.current?.focus({ preventScroll: true });
  }, []);

  function onKeyDown(event: KeyboardEvent): void {
    const [next, previous] = [index + 1, index - 1];
    const targets: Partial<Record<string, number>> = {
      ArrowRight: next,
      PageDown: next,
      ArrowLeft: previous,
      PageUp: previous,
      Home: 0,
      End: Infinity,
    };
    const target = targets[event.key];
    if (isInLesson && (target === -1 || target === stops.length)) return;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (target !== undefined) goTo(target);
    else if (event.key === ' ' && event.target === event.currentTarget) toggleAutomatic();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <div
      className="trip"
      ref={ref}
      role="group"
      aria-label="Its trip"
      tabIndex={-1}
      onKeyDown={onKeyDown}
      data-whole={trip.isWhole}
      data-rows={new Set(trip.stations.map(({ row }) => row)).size}
    >
      <TripPicture trip={trip} index={index} onArrive={onArrive} />
      <div className="telling">
        <div className="row">
          <button
            aria-label="Previous stop"
            title="←"
            aria-disabled={index === 0}
            onClick={() => goTo(index - 1)}
          >
            Back
          </button>
          <button
            className="primary"
            title="→"
            aria-disabled={index + 1 === stops.length}
            onClick={() => goTo(index + 1)}
          >
            Next stop
          </button>
          <button
            aria-pressed={isAutomatic}
            title="Go from stop to stop, slowly enough to read"
            onClick={toggleAutomatic}
          >
            <Icon name={isAutomatic ? 'pause' : 'play'} /> Automatic
          </button>
          {!trip.isWhole && <span className="muted">Looking ahead…</span>}
        </div>
        <ol className="stops" aria-label="Stops">
          {stops.map(({ text, isLater }, i) => (
            <li key={i} data-later={isLater}>
              <button
                aria-label={`Stop ${i + 1}: ${text}`}
                title={text}
                aria-current={i === index && 'step'}
                data-passed={i < index}
                onClick={() => goTo(i)}
              >
                {i + 1}
              </button>
            </li>
          ))}
        </ol>
        <p className="sentence" aria-live="polite">
          <Glossed text={stop.text} />
        </p>
        <p className="when muted">
          At {(stop.timeUs / SECOND).toFixed(4)} s
          {stop.timeUs > startUs && `, ${formatDuration(stop.timeUs - startUs)} after it was sent`}.{' '}
          {!isInLesson && (
            <button className="link" onClick={() => visit(trip.request, stop.moment)}>
              Take the run there
            </button>
          )}
        </p>
        <TimeBar trip={trip} />
      </div>
      <TripLegend trip={trip} />
    </div>
  );
}
