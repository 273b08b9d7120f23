// A grid of settings and seeds, run on all cores.

import type { ReactElement } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { shellWord } from '../../core/base/text.ts';
import { plural } from '../../core/base/units.ts';
import { checkSweep, jobCount, parseAxis, parseSeeds, type Sweep } from '../../core/debug/sweep.ts';
import { encodeScenario } from '../../core/scenario/scenario-file.ts';
import type { RunInfo } from '../../worker/projects/run-info.ts';
import { MidRunNote } from '../compare/MidRunNote.tsx';
import { sourceOf, usePolicyChoices, type PolicyChoice } from '../policy/policy-choices.ts';
import { download, fileNameOf } from '../shared/download.ts';
import { Icon } from '../shared/Icon.tsx';
import { Input } from '../shared/Input.tsx';
import { SettingsInput } from '../shared/SettingsInput.tsx';
import { report } from '../store/actions.ts';
import { useRun } from '../store/store.ts';
import { firstForm, type SweepForm } from './first-form.ts';
import { AddPolicy, axesForTerminal, PolicyFiles } from './PolicyAxis.tsx';
import './sweep.css';
import { startSweep, stopSweep, useSweep } from './sweeping.ts';
import { SweepResults } from './SweepResults.tsx';

function planOf(
  { axes, seeds }: SweepForm,
  { scenario, trace, imageVolumes }: RunInfo,
  policies: PolicyChoice[],
): Sweep | string {
  const policyOf = (label: string): string => sourceOf(label, policies);
  try {
    const sweep = {
      scenario,
      axes: axes.filter((text) => text.trim()).map((text) => parseAxis(text, policyOf)),
      seeds: parseSeeds(seeds),
    };
    checkSweep(sweep, { trace: trace?.summary ?? null, imageVolumes });
    return sweep;
  } catch (error) {
    return messageOf(error);
  }
}

export default function SweepView(): ReactElement {
  const info = useRun((run) => run.info);
  const { forms, workers, problem, results, jobs, name } = useSweep();
  const form = forms[info.id] ?? firstForm(info.scenario);
  const setForm = (changes: Partial<SweepForm>): void =>
    useSweep.setState({ forms: { ...forms, [info.id]: { ...form, ...changes } } });
  const policies = usePolicyChoices();
  const plan = planOf(form, info, policies);
  const flags = [
    ...(info.trace ? ['--trace', info.trace.fileName] : []),
    ...axesForTerminal(form.axes).flatMap((axis) => ['--vary', axis]),
    '--seeds',
    form.seeds,
  ];
  const failure = typeof plan === 'string' ? plan : problem;
  return (
    <section className="sweep" aria-label="Sweep">
      <form
        className="panel"
        onSubmit={(event) => (
          event.preventDefault(),
          typeof plan !== 'string' && void startSweep(plan, info.name).catch(report)
        )}
      >
        <h2>Sweep</h2>
        <p className="muted">
          The open run from its start, for each combination of these values, and each seed.
        </p>
        <MidRunNote />
        {form.axes.map((axis, i) => (
          <div className="row" key={i}>
            <SettingsInput
              label={`Axis ${i + 1}`}
              placeholder="cache.size=32M,64M"
              value={axis}
              onChange={(text) => setForm({ axes: form.axes.with(i, text) })}
            />
            <button
              type="button"
              className="icon small"
              aria-label={`Remove axis ${i + 1}`}
              onClick={() => setForm({ axes: form.axes.toSpliced(i, 1) })}
            >
              <Icon name="close" />
            </button>
          </div>
        ))}
        <button type="button" className="link" onClick={() => setForm({ axes: [...form.axes, ''] })}>
          Vary another setting
        </button>
        <AddPolicy axes={form.axes} policies={policies} onChange={(axes) => setForm({ axes })} />
        <div className="fields">
          <Input label="Seeds" value={form.seeds} onChange={(seeds) => setForm({ seeds })} />
          {workers.length > 0 ? (
            <button key="stop" type="button" className="grow" onClick={() => stopSweep()}>
              Stop
            </button>
          ) : (
            <button className="primary grow" disabled={typeof plan === 'string'}>
              Start {typeof plan !== 'string' && plural(jobCount(plan), 'run')}
            </button>
          )}
        </div>
        {failure && (
          <p className="error" role="alert">
            {failure}
          </p>
        )}
        {jobs > 0 && (
          <label>
            <progress value={results.length} max={jobs} />
            <span data-testid="swept">
              {results.length} of {plural(jobs, 'run')} {name !== info.name && `of “${name}” `}done
              {workers.length > 0 && `, on ${plural(workers.length, 'core')}`}
            </span>
          </label>
        )}
        <span className="grow" />
        <p className="muted">
          In a terminal, with{' '}
          <button
            type="button"
            className="link"
            onClick={() => download(encodeScenario(info.scenario), info.name, 'json')}
          >
            the scenario
          </button>
          <PolicyFiles axes={form.axes} policies={policies} />. Add --print-jobs for GNU parallel or Slurm.
        </p>
        <pre tabIndex={0}>
          {['smrlab', 'sweep', fileNameOf(info.name, 'json'), ...flags].map(shellWord).join(' ')}
        </pre>
      </form>
      <SweepResults />
    </section>
  );
}
