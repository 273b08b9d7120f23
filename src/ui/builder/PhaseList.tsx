import type { ReactElement } from 'react';
import { phasePath, type PhaseDraft } from '../../core/scenario/phase-fields.ts';
import type { Problem } from '../../core/system/scenario.ts';
import {
  MAX_PHASES,
  MAX_STREAMS,
  reachOf,
  regionOf,
  type Phase,
  type StreamSettings,
} from '../../core/workload/phases/phases.ts';
import { Icon } from '../shared/Icon.tsx';
import { css } from '../shared/palette.ts';
import { useRun } from '../store/store.ts';
import { describeStream } from './describe-stream.ts';

export interface Place {
  phase: number;
  stream: number;
}

interface Props {
  drafts: PhaseDraft[];
  /** The drafts, as far as they could be read. */
  phases: Phase[];
  problems: Problem[];
  chosen: Place;
  onChoose: (place: Place) => void;
  onChange: (drafts: PhaseDraft[]) => void;
}

/** The streams after it get new numbers, and those that wait for them must follow. */
function withoutStream(streams: PhaseDraft['streams'], removed: number): PhaseDraft['streams'] {
  return streams.toSpliced(removed, 1).map(({ after, ...rest }) => {
    const numbers = (after as string | undefined)?.match(/\d+/g)?.map(Number) ?? [];
    const kept = numbers.filter((number) => number !== removed + 1);
    return kept.length > 0
      ? { ...rest, after: kept.map((number) => (number > removed ? number - 1 : number)).join(',') }
      : rest;
  });
}

/** Where on the volume it works, and how much of that is reading. */
function Region({ stream, volumeBytes }: { stream: StreamSettings; volumeBytes: number }): ReactElement {
  const [first, last] = [regionOf(stream, 0, volumeBytes), reachOf(stream, volumeBytes)];
  const whole = Math.max(volumeBytes, last.start + last.bytes);
  const background = `linear-gradient(${css('clean')} ${stream.read_percent}%, ${css('dirty')} 0)`;
  return (
    <span className="region" title="Its part of the volume: blue for reads, orange for writes">
      <i
        style={{
          left: `${(100 * first.start) / whole}%`,
          width: `${(100 * (last.start + last.bytes - first.start)) / whole}%`,
          background,
        }}
      />
    </span>
  );
}

export function PhaseList({ drafts, phases, problems, chosen, onChoose, onChange }: Props): ReactElement {
  const volumeBytes = useRun(({ info }) => info.scenario.volume.size);
  const remove = (label: string, isLast: boolean, changed: () => PhaseDraft[]): ReactElement => (
    <button
      className="icon small"
      aria-label={label}
      title={label}
      disabled={isLast}
      onClick={() => onChange(changed())}
    >
      <Icon name="close" />
    </button>
  );
  return (
    <div className="phase-list scroll">
      {drafts.map((draft, phase) => {
        const withStreams = (streams: PhaseDraft['streams']): PhaseDraft[] =>
          drafts.with(phase, { ...draft, streams });
        const input = (name: string, label: string, blank: string): ReactElement => (
          <input
            type="text"
            className={name === 'name' ? 'grow' : undefined}
            aria-label={`${label} of phase ${phase + 1}`}
            aria-invalid={problems.some(({ path }) => path === phasePath(phase, null, name))}
            value={draft.settings[name] ?? blank}
            onChange={({ target }) =>
              onChange(
                drafts.with(phase, { ...draft, settings: { ...draft.settings, [name]: target.value } }),
              )
            }
          />
        );
        return (
          <section key={phase} aria-label={`Phase ${phase + 1}`}>
            <div className="row">
              <strong>Phase {phase + 1}</strong>
              {input('name', 'Name', '')}
              <span className="muted">after idling</span>
              {input('idle_time', 'Idle time', '0')}
              {remove(`Remove phase ${phase + 1}`, drafts.length === 1, () => drafts.toSpliced(phase, 1))}
            </div>
            {phases[phase].streams.map((settings, stream) => (
              <div className="row" key={stream}>
                <button
                  className="stream grow"
                  aria-current={chosen.phase === phase && chosen.stream === stream}
                  onClick={() => onChoose({ phase, stream })}
                >
                  <Region stream={settings} volumeBytes={volumeBytes} />
                  <span
                    className={`wrapping ${problems.some(({ path }) => path.startsWith(phasePath(phase, stream, ''))) ? 'error' : ''}`}
                  >
                    {describeStream(settings)}
                  </span>
                </button>
                {remove(`Remove stream ${stream + 1} of phase ${phase + 1}`, draft.streams.length === 1, () =>
                  withStreams(withoutStream(draft.streams, stream)),
                )}
              </div>
            ))}
            <button
              className="link"
              disabled={draft.streams.length >= MAX_STREAMS}
              onClick={() => (
                onChange(withStreams([...draft.streams, {}])),
                onChoose({ phase, stream: draft.streams.length })
              )}
            >
              Add a stream beside these
            </button>
          </section>
        );
      })}
      <button
        disabled={drafts.length >= MAX_PHASES}
        onClick={() => (
          onChange([...drafts, { settings: {}, streams: [{ requests: '10000' }] }]),
          onChoose({ phase: drafts.length, stream: 0 })
        )}
      >
        <Icon name="plus" /> Add a phase
      </button>
    </div>
  );
}
