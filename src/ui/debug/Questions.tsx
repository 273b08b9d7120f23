import { useState, type ReactElement } from 'react';
import type { DecidingHook } from '../../core/base/details.ts';
import { traitsOf } from '../../core/scenario/choose-system.ts';
import { hooksCalledIn } from '../../core/scenario/idle-policy-parts.ts';
import { DECISION_NAMES, type Question } from '../../worker/questions/question.ts';
import { ask } from '../store/debugging.ts';
import { usePage, useRun } from '../store/store.ts';

function NumberQuestion({
  label,
  usual,
  questionOf,
}: {
  label: string;
  usual: number;
  questionOf: (number: number) => Question;
}): ReactElement {
  const [typed, setTyped] = useState<string | null>(null);
  const digits = (typed ?? String(usual)).replace(/[,\s]/g, '');
  const isValid = /^\d{1,15}$/.test(digits);
  return (
    <form className="row" onSubmit={(event) => (event.preventDefault(), ask(questionOf(Number(digits))))}>
      <label className="row grow">
        <span className="grow">{label}</span>
        <input
          type="text"
          className="number"
          aria-invalid={!isValid}
          value={typed ?? usual}
          onChange={({ target }) => setTyped(target.value)}
        />
      </label>
      <button aria-label={`Show: ${label}`} disabled={!isValid}>
        Show
      </button>
    </form>
  );
}

const ASKS: Record<DecidingHook, string> = {
  writeback: 'Which dirty data bcache wrote to the disk',
  admit: 'Whether a request was let into the cache',
  steer: 'Which open bucket took the data',
  place: 'Which stream a block went to',
  merge: 'Which band left the persistent cache',
  schedule: 'Which queued command the drive served',
};

function LastDecisions(): ReactElement[] {
  const { scenario, timeline } = useRun(({ frame }) => frame);
  const called = hooksCalledIn(scenario);
  return (Object.keys(ASKS) as DecidingHook[])
    .filter((hook) => called.includes(hook))
    .map((hook) => (
      <div className="row" key={hook}>
        <span className="grow">
          Why the last {DECISION_NAMES[hook]}?<small className="muted">{ASKS[hook]}</small>
        </span>
        <button
          aria-label={`Show: why the last ${DECISION_NAMES[hook]}`}
          onClick={() => ask({ kind: 'decision', hook, moment: timeline.moment, index: 0, which: 'before' })}
        >
          Show
        </button>
      </div>
    ));
}

export function Questions(): ReactElement {
  const { lastVictim, requestsDone, recent, scenario, disk: bands } = useRun(({ frame }) => frame);
  const disk = usePage((page) => page.view.disk);
  return (
    <section aria-label="Questions">
      <h3>Look inside</h3>
      <div className="row">
        <span className="grow">
          Why the last victim{lastVictim && `, ${lastVictim.of} ${lastVictim.id}`}?
        </span>
        <button
          aria-label="Show: why the last victim"
          disabled={!lastVictim}
          onClick={() => lastVictim && ask(lastVictim)}
        >
          Show
        </button>
      </div>
      <LastDecisions />
      <NumberQuestion
        label="Inside request"
        usual={Math.max(1, requestsDone)}
        questionOf={(request) => ({ kind: 'request', request })}
      />
      <NumberQuestion
        label="The travels of sector"
        usual={recent.last?.sector ?? 0}
        questionOf={(sector) => ({ kind: 'sector', volume: recent.last?.volume ?? 0, sector })}
      />
      {traitsOf(scenario).cache && (
        <NumberQuestion
          label="The life of bucket"
          usual={lastVictim?.of === 'bucket' ? lastVictim.id : 20}
          questionOf={(bucket) => ({ kind: 'bucket', bucket })}
        />
      )}
      {bands && (
        <NumberQuestion
          label="The life of band"
          usual={bands.detail.band}
          questionOf={(band) => ({ kind: 'band', disk, band })}
        />
      )}
      <p className="muted">
        The event log and the inspector lead here too. Each answer replays a copy of the run, so the run
        itself does not move.
      </p>
    </section>
  );
}
