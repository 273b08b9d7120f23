// The frame round an opened picture: its controls, its sentence and its legend, for the present or for a scene.

import { useEffect, useState, type ReactElement, type ReactNode, type RefObject } from 'react';
import { clamp, formatCount } from '../../../core/base/units.ts';
import type { Scene } from '../../../worker/scenes/script.ts';
import { Glossed } from '../../classroom/Glossed.tsx';
import { TableButton, type Table } from '../../shared/DataTable.tsx';
import { Legend } from '../../shared/Legend.tsx';
import { readingMs } from '../../shared/reading-time.ts';
import { useSize, type Size } from '../../shared/use-size.ts';
import { prefersStillness } from '../../store/actions.ts';
import { useRun } from '../../store/store.ts';
import type { Beat } from './beat.ts';
import { widthOf } from './glyphs.tsx';
import './opened.css';
import './shapes.css';
import './motion.css';
import type { SceneOffer, ShownScene } from './use-scene.ts';

/** A beat stays for long enough to watch what moves, and then to read its sentence. */
const WATCH_MS = 1000;
/** A picture shrinks by so much at most, before its panel has to grow. */
const LEAST_SCALE = 0.88;

/** The room for a picture, in its own units. On a large screen those are larger than pixels. */
export function useRoom(ref: RefObject<Element | null>): Size & { scale: number } {
  const { width, height } = useSize(ref);
  const scale = clamp(Math.min(width / 820, height / 400), 1, 2);
  return { width: Math.floor(width / scale), height: Math.floor(height / scale), scale };
}

/** Of the longest sector number in this run. */
export function usePlaceWidth(): number {
  return useRun(({ frame }) => {
    const { volumes } = frame.machine;
    const longest = formatCount(Math.max(...volumes.map(({ bytes }) => bytes)) / 512);
    return widthOf(volumes.length > 1 ? `b0:${longest}` : longest);
  });
}

/** The beats follow each other by themselves, until the user picks one. */
function useBeat(id: string, beats: Beat[]): [number, (index: number) => void] {
  const [state, setState] = useState({ id, index: 0, isHeld: false });
  if (state.id !== id) setState({ id, index: 0, isHeld: false });
  const index = state.id === id ? clamp(state.index, 0, Math.max(0, beats.length - 1)) : 0;
  const waits = !state.isHeld && index + 1 < beats.length;
  const dwellMs = waits ? WATCH_MS + readingMs(beats[index].sentence) : 0;
  useEffect(() => {
    if (dwellMs === 0 || prefersStillness()) return undefined;
    const timer = setTimeout(() => setState({ id, index: index + 1, isHeld: false }), dwellMs);
    return () => clearTimeout(timer);
  }, [id, index, dwellMs]);
  return [index, (chosen) => setState({ id, index: chosen, isHeld: true })];
}

interface Props {
  /** Names the picture and its table. */
  label: string;
  frameRef: RefObject<HTMLDivElement | null>;
  room: Size & { scale: number };
  present: Beat;
  tableOf: () => Table;
  offers: SceneOffer[];
  scene: ShownScene;
  beatsOf: (scene: Scene) => Beat[];
  /** The controls of the present. */
  children?: ReactNode;
}

export function PictureFrame({
  label,
  frameRef,
  room,
  present,
  tableOf,
  offers,
  scene,
  beatsOf,
  children,
}: Props): ReactElement {
  const { offer, recorded, choose } = scene;
  const beats = offer && recorded ? beatsOf(recorded.scene) : [];
  const [index, goTo] = useBeat(scene.id, beats);
  const beat = beats.at(index) ?? present;
  const notice =
    offer && !recorded && (recorded === null ? offer.none : 'A copy of the run is being played, to find it…');
  const size = { width: room.width, height: Math.max(room.height, beat.leastHeight) };
  return (
    <div className="opened" data-scene={beats.length > 0 ? offer?.kind : undefined}>
      <div className="tools">
        <div role="group" aria-label={`Scenes: ${label}`}>
          {offers.length > 0 && (
            <button className="small" aria-pressed={!offer} onClick={() => offer && choose(null)}>
              Now
            </button>
          )}
          {offers.map(({ kind, label: name }) => (
            <button
              key={kind}
              className="small"
              aria-pressed={kind === offer?.kind}
              onClick={() => choose(kind)}
            >
              {name}
            </button>
          ))}
        </div>
        {recorded && beats.length > 0 ? (
          <div>
            {/* Commands from the console are not among the workload's requests. */}
            {(recorded.isAhead || recorded.played > 0) && (
              <span className="muted">
                {recorded.isAhead ? 'To come, at' : 'At'} request {formatCount(recorded.played)}
              </span>
            )}
            {beats.map((_, i) => (
              <button
                key={i}
                className="small"
                aria-label={`Picture ${i + 1} of ${beats.length}`}
                aria-pressed={i === index}
                onClick={() => goTo(i)}
              >
                {i + 1}
              </button>
            ))}
          </div>
        ) : (
          <div>
            {children}
            <TableButton label={label} tableOf={tableOf} />
          </div>
        )}
      </div>
      <p className="sentence" aria-live={offer ? 'polite' : 'off'}>
        <Glossed text={notice || beat.sentence} />
      </p>
      <div
        className="fill"
        ref={frameRef}
        style={{ minHeight: LEAST_SCALE * Math.max(present.leastHeight, beat.leastHeight) }}
      >
        {size.width > 200 && (
          <svg
            key={beats.length > 0 ? scene.id : 'present'}
            role="group"
            aria-label={label}
            viewBox={`0 0 ${size.width} ${size.height}`}
          >
            {beat.draw(size)}
          </svg>
        )}
      </div>
      <Legend items={beat.legend} />
    </div>
  );
}
