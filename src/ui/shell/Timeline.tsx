// The timeline: drag it to any request. Marks show where GC ran, nodes split, bands were cleaned and the power failed.

import { useState, type KeyboardEvent, type PointerEvent, type ReactElement } from 'react';
import { clamp, formatCount, SECOND } from '../../core/base/units.ts';
import { MARK_KINDS, type MarkKind } from '../../core/debug/story.ts';
import type { TimelineView } from '../../worker/views/timeline.ts';
import { Canvas, type Surface } from '../shared/Canvas.tsx';
import { TableButton, type Table } from '../shared/DataTable.tsx';
import { Legend, type LegendItem } from '../shared/Legend.tsx';
import type { Colour } from '../shared/palette.ts';
import { engine } from '../store/actions.ts';
import { seek } from '../store/debugging.ts';
import { useRun } from '../store/store.ts';

const MARKS: Record<MarkKind, { label: string; colour: Colour; lane: number; help?: string }> = {
  gc: {
    label: 'GC',
    colour: 'muted',
    lane: 0,
    help: 'Garbage collection looked for buckets that can be reused.',
  },
  split: { label: 'split', colour: 'btree', lane: 1, help: 'A btree node was full, and split.' },
  cleaning: {
    label: 'cleaning',
    colour: 'sweep',
    lane: 2,
    help: 'A band was rewritten or emptied, to make room.',
  },
  'power-cut': { label: 'power cut', colour: 'destroyed', lane: -1 },
};
const EDGE = 6;
const DOT_REACH = 4;
const LABEL = 'What happened at each request';

const LOGGED: LegendItem = { label: 'your policy logged', colour: 'link', shape: 'dot' };

/** With the requests at which the user's policy said something, and what it said. */
type View = TimelineView & { logged: Float64Array; said: string[] };

/** The place in `logged` of the dot that is so many pixels along the timeline, or −1. */
function dotAt({ logged }: View, x: number, width: number, end: number): number {
  const distances = [...logged].map((request) => Math.abs(EDGE + ((width - 2 * EDGE) * request) / end - x));
  return distances.indexOf(Math.min(DOT_REACH, ...distances));
}

function draw({ pen, palette, width, height }: Surface, view: View, at: number, end: number): void {
  const x = (request: number): number => EDGE + ((width - 2 * EDGE) * request) / end;
  const [top, tall] = [3, height - 6];
  pen.fillStyle = palette.inset;
  pen.fillRect(x(0), top, x(end) - x(0), tall);
  pen.fillStyle = palette.empty;
  pen.fillRect(x(view.earliest), top, x(view.furthest) - x(view.earliest), tall);
  for (const kind of MARK_KINDS) {
    const { colour, lane } = MARKS[kind];
    pen.fillStyle = palette[colour];
    for (const request of view.marks[kind]) {
      pen.globalAlpha = request > at ? 0.35 : 1;
      if (lane < 0) pen.fillRect(x(request) - 1, 0, 3, height);
      else pen.fillRect(Math.round(x(request)), top + (lane * tall) / 3, lane === 1 ? 2 : 1, tall / 3);
    }
  }
  pen.fillStyle = palette.link;
  for (const request of view.logged) {
    pen.globalAlpha = request > at ? 0.35 : 1;
    pen.beginPath();
    pen.arc(x(request), height / 2 - 1, 2, 0, 2 * Math.PI);
    pen.fill();
  }
  pen.globalAlpha = 1;
  for (const { request } of view.acts) pen.fill(new Path2D(`M${x(request) - 4},0h8l-4,7z`));
  pen.fillStyle = palette.ink;
  pen.fillRect(x(0), height - 3, x(at) - x(0), 2);
  pen.beginPath();
  pen.roundRect(x(at) - 2.5, 0, 5, height, 2.5);
  pen.fill();
}

function tableOf({ marks, acts, logged, said }: View): Table {
  const all = [
    ...acts,
    ...[...logged].map((request, i) => ({
      request,
      text: `${LOGGED.label}${said[i] ? `: ${said[i]}` : ''}`,
    })),
    ...MARK_KINDS.flatMap((kind) =>
      [...marks[kind]].map((request) => ({ request, text: MARKS[kind].label })),
    ),
  ].sort((a, b) => a.request - b.request);
  return {
    heads: ['Request', 'What happened'],
    rows: all.map(({ request, text }) => [formatCount(request), text]),
    onPick: (row) => seek({ request: all[row].request }),
  };
}

function GoTo({ done }: { done: number }): ReactElement {
  const [text, setText] = useState<string | null>(null);
  if (text === null)
    return (
      <button className="link" title="Go to a request" onClick={() => setText(String(done))}>
        <span data-testid="requests-done">{formatCount(done)}</span>
      </button>
    );
  const digits = text.replace(/[,\s]/g, '');
  const isValid = /^\d{1,15}$/.test(digits);
  return (
    <form
      onSubmit={(event) => (
        event.preventDefault(),
        isValid && (seek({ request: Number(digits) }), setText(null))
      )}
    >
      <input
        type="text"
        aria-label="Go to request"
        aria-invalid={!isValid}
        autoFocus
        value={text}
        onFocus={({ target }) => target.select()}
        onBlur={() => setText(null)}
        onChange={({ target }) => setText(target.value)}
      />
    </form>
  );
}

export function Timeline(): ReactElement {
  const { timeline, policy, requestsDone, timeUs, isSeeking } = useRun(({ frame }) => frame);
  const view = { ...timeline, logged: policy.marks, said: policy.markTexts };
  const total = useRun(({ info }) => info.requests);
  const [dragged, setDragged] = useState<number | null>(null);
  const end = Math.max(1, total ?? 0, view.furthest);
  const goTo = (request: number): number => {
    const target = clamp(Math.round(request), view.earliest, end);
    return (seek({ request: target }), target);
  };
  const drag = ({ currentTarget, clientX, pointerId, type }: PointerEvent): void => {
    const { left, width } = currentTarget.getBoundingClientRect();
    currentTarget.setPointerCapture(pointerId);
    const dot = type === 'pointerdown' ? dotAt(view, clientX - left, width, end) : -1;
    setDragged(goTo(dot >= 0 ? view.logged[dot] : (end * (clientX - left - EDGE)) / (width - 2 * EDGE)));
  };
  const press = (event: KeyboardEvent): void => {
    const target = {
      Home: 0,
      End: view.furthest,
      PageDown: requestsDone - end / 50,
      PageUp: requestsDone + end / 50,
    }[event.key];
    if (target !== undefined) goTo(target);
  };
  return (
    <div className="timeline row" role="group" aria-label="History">
      <span className="position row">
        <span className="muted">Request</span> <GoTo done={requestsDone} />
        {total !== null && <span className="muted">of {formatCount(total)}</span>}
      </span>
      <div
        className="track"
        role="slider"
        tabIndex={0}
        aria-label="Timeline"
        aria-valuemin={view.earliest}
        aria-valuemax={end}
        aria-valuenow={requestsDone}
        aria-busy={isSeeking}
        onPointerDown={drag}
        onPointerMove={(event) => dragged !== null && drag(event)}
        onLostPointerCapture={() => setDragged(null)}
        onKeyDown={press}
      >
        <Canvas
          label={LABEL}
          table={null}
          describe={({ x, width }) => {
            const dot = dotAt(view, x, width, end);
            return dot < 0 ? '' : `Request ${formatCount(view.logged[dot])}\n${view.said[dot] ?? ''}`;
          }}
          draw={(surface) => draw(surface, view, dragged ?? requestsDone, end)}
        />
      </div>
      <TableButton label={LABEL} tableOf={() => tableOf(view)} />
      <span className="clock" title="Simulated time">
        {(timeUs / SECOND).toFixed(timeUs < 1000 * SECOND ? 3 : 0)} s
      </span>
      <Legend
        items={[
          ...MARK_KINDS.filter((kind) => view.marks[kind].length > 0).map((kind) => MARKS[kind]),
          ...(view.logged.length > 0 ? [LOGGED] : []),
          ...(view.acts.length > 0
            ? [
                {
                  label: 'your change',
                  colour: 'link',
                  help: view.acts
                    .slice(-10)
                    .map(({ request, text }) => `${formatCount(request)}: ${text}`)
                    .join('\n'),
                },
              ]
            : []),
        ]}
      />
      {view.branches.length > 1 && (
        <select
          className="small"
          aria-label="Branch"
          title="A change in the past forks the run"
          value={view.branch}
          onChange={({ target }) => void engine.debug.switchBranch(Number(target.value))}
        >
          {view.branches.map((name, i) => (
            <option key={i} value={i}>
              Branch {name}
            </option>
          ))}
        </select>
      )}
    </div>
  );
}
