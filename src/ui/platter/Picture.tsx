// The full picture of the platter, with its sentence, its twin, its slow motion and its legend.

import type { ReactElement } from 'react';
import { clamp, plural } from '../../core/base/units.ts';
import { frontOf } from '../../core/disk/settings.ts';
import { refusalSentence } from '../panels/log/sentences.ts';
import { Legend } from '../shared/Legend.tsx';
import { useReadable } from '../shared/use-readable.ts';
import { useRefusal } from '../shared/use-refusal.ts';
import { useRun } from '../store/store.ts';
import { bandAt, startOfBand } from './focus.ts';
import { PlatterCanvas, type Handles } from './PlatterCanvas.tsx';
import { legendOf, sentenceOf } from './sentences.ts';
import { SlowMotion } from './SlowMotion.tsx';
import type { Platter } from './use-platter.ts';

const ZOOMS = ['Whole disk', 'One band', 'Tracks'];
const MAP =
  'The platter turns too fast to follow, so it is drawn standing still. The longer a ring’s bar, the more time the head spends there.';

interface Props {
  platter: Platter;
  onZoom: (zoom: number) => void;
}

export function ZoomButtons({ platter, onZoom }: Props): ReactElement {
  const hasBands = platter.view?.surface.rings.some(({ isShingled }) => isShingled) ?? true;
  return (
    <div className="segments" role="group" aria-label="Zoom">
      {ZOOMS.map((name, zoom) => (
        <button
          key={name}
          className="small"
          aria-pressed={zoom === platter.zoom}
          onClick={() => onZoom(zoom)}
        >
          {zoom === 1 && !hasBands ? 'One ring' : name}
        </button>
      ))}
    </div>
  );
}

export function TwinSwitch({
  isOn,
  onChange,
}: {
  isOn: boolean;
  onChange: (isOn: boolean) => void;
}): ReactElement {
  return (
    <label
      className="row twin-switch"
      title="A second simulation takes the same writes, on a disk whose tracks do not overlap"
    >
      <input type="checkbox" checked={isOn} onChange={({ target }) => onChange(target.checked)} />
      Beside a conventional disk
    </label>
  );
}

function Sentence({ text, isError = false }: { text: string; isError?: boolean }): ReactElement {
  const playing = useRun(({ frame }) => frame.playing);
  const isTold = useRun(({ frame }) => frame.narration !== null);
  const readable = useReadable(text, text);
  return (
    <p className={isError ? 'doing error' : 'doing'} aria-live={playing ? 'off' : 'polite'}>
      {isTold ? text : readable}
    </p>
  );
}

export function Picture({ platter, onZoom }: Props): ReactElement | null {
  const { animator, view, status, zoom, poke } = platter;
  const refused = useRefusal();
  const refusal = platter.refusal ?? (refused && refusalSentence(refused));
  const settings = useRun(({ info }) => info.scenario.disk);
  const requests = useRun(({ frame }) => frame.requestsDone);
  if (!view) return <div className="fill" />;
  const { surface, twin, takesClicks } = view;
  const closeIn = (band: number, place: number): void => {
    animator.focuses[0].lookAt(band, place);
    animator.wake();
    onZoom(Math.max(1, zoom));
  };
  const handles: Handles = {
    onPick: (place) =>
      takesClicks ? void poke('write', place) : closeIn(bandAt(surface.rings, place), place),
    onRead: takesClicks ? (place) => void poke('read', place) : undefined,
    onZoom: (steps) => onZoom(clamp(zoom + steps, 0, ZOOMS.length - 1)),
    onPickBand: (band) => closeIn(band, startOfBand(surface.rings, band) + 0.5),
  };
  const say = (index: number, shown: typeof surface): string => {
    const moment = status?.moments.at(index);
    return status?.isMap ? (index === 0 ? MAP : '') : moment ? sentenceOf(shown, moment) : '';
  };
  const has = {
    queue: settings.queue_depth > 1,
    memory: settings.write_cache_size > 0,
    damage: frontOf(settings) === 'caveat-scriptor',
  };
  const done = (count: number): string => (requests > 0 ? `: ${plural(count, 'request')} done` : '');
  return (
    <>
      <div className="platters">
        <figure>
          {twin && <figcaption>Shingled{done(requests)}</figcaption>}
          <PlatterCanvas animator={animator} surface={surface} handles={handles} />
          <Sentence
            key={String(status?.isMap)}
            text={refusal ?? say(0, surface)}
            isError={refusal !== null}
          />
        </figure>
        {twin && 'problem' in twin && (
          <p className="error grow">This run cannot be made on a conventional disk: {twin.problem}</p>
        )}
        {twin && 'surface' in twin && (
          <figure>
            <figcaption>
              Conventional{done(twin.requests)}
              {twin.isBehind && ', catching up'}
            </figcaption>
            <PlatterCanvas animator={animator} surface={twin.surface} handles={null} />
            <Sentence key={String(status?.isMap)} text={say(1, twin.surface)} />
          </figure>
        )}
      </div>
      <SlowMotion animator={animator} status={status} />
      <Legend items={legendOf(surface, has)} />
    </>
  );
}
