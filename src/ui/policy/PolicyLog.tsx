// What the policy has said, request by request. Lines that lie ahead of the run are pale, and a click takes the run to a line.

import { useLayoutEffect, useRef, type ReactElement } from 'react';
import { formatCount, plural } from '../../core/base/units.ts';
import type { LogLine } from '../../worker/playback/policy-log.ts';
import { lineQuestion } from '../../worker/questions/question.ts';
import { setView } from '../store/actions.ts';
import { ask, seek } from '../store/debugging.ts';
import { usePage, useRun } from '../store/store.ts';

const REMARKS: Record<LogLine['type'], string> = {
  'policy-logged': '',
  'policy-paused': 'paused: ',
  'policy-overruled': 'overruled: ',
};

export function PolicyLog(): ReactElement {
  const log = useRun(({ frame }) => frame.policy.log);
  const now = useRun(({ frame }) => frame.timeline.moment);
  const filter = usePage((page) => page.view.logFilter) ?? '';
  const { lines = [], matches = 0, firstRequest = 0 } = log ?? {};
  const latest = lines.findLast(({ moment }) => moment < now);
  const listRef = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    [...(listRef.current?.querySelectorAll('[aria-current=true]') ?? [])]
      .at(-1)
      ?.scrollIntoView({ block: 'nearest' });
  }, [latest?.moment, lines.length]);
  return (
    <>
      {lines.length > 0 && (
        <p className="log-heads muted">
          <span>request</span>
          <span>hook</span>
          <span>
            {matches > lines.length && `the ${lines.length} nearest of `}
            {plural(matches, 'line')}
            {firstRequest > 0 && ` since request ${formatCount(firstRequest)}; go back for earlier ones`}
          </span>
        </p>
      )}
      <div className="scroll" tabIndex={0} ref={listRef}>
        {log && lines.length === 0 && (
          <p className="muted">
            {filter
              ? 'No line has that text.'
              : firstRequest > 0
                ? `No line since request ${formatCount(firstRequest)}. Go back to see earlier ones. To write a line, call console.log(…) in a hook.`
                : 'Nothing yet. Call console.log(…) in a hook, and each line appears here and as a dot on the timeline.'}
          </p>
        )}
        <ol className="policy-log" aria-label="What your policy logged">
          {lines.map(({ moment, index, request, type, hook, text }) => (
            <li
              key={`${moment} ${index}`}
              className="row"
              data-ahead={moment >= now}
              aria-current={moment === latest?.moment}
            >
              <button
                className="grow"
                title="Take the run there"
                onClick={() => seek({ moment: moment + 1 })}
              >
                <span className="muted">{formatCount(request)}</span>
                <span className="muted">{hook}</span>
                <samp>
                  <b>{REMARKS[type]}</b>
                  {text}
                </samp>
              </button>
              {lineQuestion({ hook, moment, index }) && (
                <button className="link" onClick={() => ask({ kind: 'line', moment, index })}>
                  Why?
                </button>
              )}
            </li>
          ))}
        </ol>
      </div>
    </>
  );
}

export function LogFilter(): ReactElement {
  const filter = usePage((page) => page.view.logFilter) ?? '';
  return (
    <input
      type="text"
      aria-label="Show only lines with"
      placeholder="only lines with…"
      value={filter}
      onChange={({ target }) => setView({ logFilter: target.value })}
    />
  );
}
