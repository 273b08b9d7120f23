import type { ReactElement } from 'react';
import { formatCount, formatDuration } from '../../core/base/units.ts';
import { phasePath, type PhaseDraft } from '../../core/scenario/phase-fields.ts';
import type { Problem } from '../../core/system/scenario.ts';
import {
  hasLimit,
  MAX_PHASES,
  MAX_STREAMS,
  regionOf,
  type Phase,
  type StreamSettings,
} from '../../core/workload/phases/phases.ts';
import { Icon } from '../shared/Icon.tsx';
import { css } from '../shared/palette.ts';
import { useRun } from '../store/store.ts';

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

function describe(stream: StreamSettings): string {
  const { copies, pattern, sizes, read_percent, requests, bytes, runtime } = stream;
  const what =
    read_percent === 100
      ? 'reads'
      : stream.discard_percent === 100
        ? 'discards'
        : read_percent === 0
          ? 'writes'
          : `requests, ${read_percent}% reads`;
  const limits = [
    requests > 0 && `${formatCount(requests)} of them`,
    !/^0%?$/.test(bytes) && `${bytes}${bytes.endsWith('%') ? ' of its span' : ''}`,
    runtime > 0 && `for ${formatDuration(runtime)}`,
  ];
  const limit = hasLimit(stream) ? limits.filter(Boolean).join(' or ') : 'meanwhile';
  return `${copies > 1 ? `${copies} × ` : ''}${pattern} ${sizes.includes(':') ? 'mixed' : sizes} ${what}; ${limit}`;
}

/** Where on the volume it works, and how much of that is reading. */
function Region({ stream, volumeBytes }: { stream: StreamSettings; volumeBytes: number }): ReactElement {
  const [first, last] = [0, stream.copies - 1].map((copy) => regionOf(stream, copy, volumeBytes));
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
                    {describe(settings)}
                  </span>
                </button>
                {remove(`Remove stream ${stream + 1} of phase ${phase + 1}`, draft.streams.length === 1, () =>
                  withStreams(draft.streams.toSpliced(stream, 1)),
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
