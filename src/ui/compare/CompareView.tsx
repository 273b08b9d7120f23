// Two to four variants of the open run, in step on its workload.

import { useState, type ReactElement } from 'react';
import { formatCount } from '../../core/base/units.ts';
import { MOST_VARIANTS } from '../../core/debug/comparison.ts';
import { roomWarning } from '../../core/debug/metrics.ts';
import { ContestBanner } from '../gallery/ContestBanner.tsx';
import { takeStart, useContest } from '../gallery/contests.ts';
import { NONE, usePolicyChoices } from '../policy/policy-choices.ts';
import { Icon } from '../shared/Icon.tsx';
import { useRun } from '../store/store.ts';
import './compare.css';
import { Differences } from './Differences.tsx';
import { LogNote } from './LogNote.tsx';
import { MidRunNote } from './MidRunNote.tsx';
import { Overlays } from './Overlays.tsx';
import { RoomWarning } from './RoomWarning.tsx';
import { PACES, useComparison } from './use-comparison.ts';
import { VariantCard } from './VariantCard.tsx';
import { firstDrafts, offersFor, useDrafts, variantOf, type VariantDraft } from './variants.ts';

export default function CompareView(): ReactElement {
  const { id, scenario } = useRun(({ info }) => info);
  const drafts = useDrafts((all) => all[id]) ?? firstDrafts(scenario);
  const setDrafts = (changed: VariantDraft[]): void => useDrafts.setState({ [id]: changed });
  const [pace, setPace] = useState<keyof typeof PACES>('max');
  const policies = usePolicyChoices();
  const variants = drafts.map((draft) => variantOf(draft, scenario, policies));
  const isValid = variants.every(({ problem }) => !problem);
  const {
    frame: latest,
    problem,
    isPlaying,
    play,
    pause,
    jumpTo,
  } = useComparison(isValid ? variants : null, PACES[pace], takeStart);
  const contest = useContest(drafts);
  const deciding = contest?.entry[contest.side].metric;
  const frame = latest?.variants.length === drafts.length ? latest : null;
  return (
    <section className="compare" aria-label="Compare">
      <header className="panel row">
        <h2>Compare</h2>
        <button
          className="primary play"
          disabled={!isValid || (!frame && !problem)}
          onClick={isPlaying ? pause : play}
        >
          <Icon name={isPlaying ? 'pause' : 'play'} />{' '}
          {isPlaying ? 'Hold' : frame?.finished ? 'Run again' : 'Run'}
        </button>
        <select
          aria-label="Pace"
          value={pace}
          onChange={({ target }) => setPace(target.value as typeof pace)}
        >
          {Object.keys(PACES).map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        {problem ? (
          <p className="grow error" role="alert">
            {problem}
          </p>
        ) : (
          <p className="grow" data-testid="compared">
            {frame &&
              `${frame.finished ? 'Ended at request' : 'Request'} ${formatCount(frame.played)}${frame.requests !== null && !frame.finished ? ` of ${formatCount(frame.requests)}` : ''}`}
            <span className="muted"> · each is the open run from its start, with its own changes</span>
          </p>
        )}
        <select
          aria-label="Add a variant"
          value=""
          disabled={drafts.length >= MOST_VARIANTS}
          onChange={({ target }) => setDrafts([...drafts, { text: target.value.trim(), policy: NONE }])}
        >
          <option value="" hidden>
            Add a variant
          </option>
          {Object.entries({ ...offersFor(scenario), ' ': 'other settings…' }).map(([text, title]) => (
            <option key={text} value={text}>
              {title}
            </option>
          ))}
        </select>
        {contest && <ContestBanner contest={contest} frame={frame} />}
        <MidRunNote />
        {isValid && <LogNote scenario={scenario} variants={variants} />}
        <RoomWarning text={frame && roomWarning(frame.variants.map(({ scores }) => scores.roomBytes))} />
      </header>
      <div className="variants">
        {drafts.map((draft, i) => (
          <VariantCard
            key={i}
            index={i}
            draft={draft}
            variant={variants[i]}
            frame={frame}
            policies={policies}
            onChange={(changed) => setDrafts(drafts.with(i, changed))}
            onRemove={drafts.length > 2 ? () => setDrafts(drafts.toSpliced(i, 1)) : null}
            onJump={(parting) => jumpTo({ variant: i, parting })}
          />
        ))}
      </div>
      <div className="outcome">
        {frame && <Differences frame={frame} deciding={deciding} />}
        {frame && <Overlays frame={frame} deciding={deciding} />}
      </div>
    </section>
  );
}
