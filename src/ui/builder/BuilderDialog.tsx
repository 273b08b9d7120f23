// The workload builder: phases that follow one another, each of streams that run at the same time.

import { useState, type ReactElement } from 'react';
import { changesForJobZones, spellChanges } from '../../core/scenario/job-zones.ts';
import { changesOfDrafts, draftsOf, phasePath, type PhaseDraft } from '../../core/scenario/phase-fields.ts';
import { phasesOnDisk, zoneWarnings } from '../../core/scenario/phase-zones.ts';
import { encodeScenario } from '../../core/scenario/scenario-file.ts';
import { checkChanges, tryChanges } from '../../core/scenario/settings.ts';
import { WORKLOAD_PRESETS } from '../../core/scenario/workload-presets.ts';
import { download } from '../shared/download.ts';
import { FileButton } from '../shared/FileButton.tsx';
import { Modal } from '../shared/Modal.tsx';
import { engine } from '../store/actions.ts';
import { openFiles, openRun, openSample, SAMPLE_TRACES } from '../store/runs.ts';
import { usePage, useRun, type BuilderStart } from '../store/store.ts';
import './builder.css';
import { JobDialog } from './JobDialog.tsx';
import { PhaseList, type Place } from './PhaseList.tsx';
import { StreamForm } from './StreamForm.tsx';

const close = (): void => usePage.setState({ builder: null });

export default function BuilderDialog({ start }: { start: BuilderStart }): ReactElement {
  const { scenario, imageVolumes, name: projectName } = useRun(({ info }) => info);
  const own = scenario.phases.length > 0 ? { name: projectName, drafts: draftsOf(scenario.phases) } : null;
  const [{ name, drafts }, setWork] = useState(
    start.job ?? own ?? { name: WORKLOAD_PRESETS[0].name, drafts: WORKLOAD_PRESETS[0].phases },
  );
  const [chosen, setChosen] = useState<Place>({ phase: 0, stream: 0 });
  const [takesZones, setTakesZones] = useState(true);
  const [isPasting, setIsPasting] = useState(false);
  /** It counts the changes that put another stream in the chosen place. */
  const [edition, setEdition] = useState(0);
  const setDrafts = (changed: PhaseDraft[]): void => setWork({ name, drafts: changed });

  const asked = { ...changesOfDrafts(drafts), ...(!imageVolumes && { 'volume.grow': '1' }) };
  const forZones = start.job ? changesForJobZones(tryChanges(scenario, asked).scenario) : {};
  const changes = { ...asked, ...(takesZones && forZones) };
  const problems = checkChanges(scenario, changes, { trace: null, imageVolumes });
  const phase = Math.min(chosen.phase, drafts.length - 1);
  const stream = Math.min(chosen.stream, drafts[phase].streams.length - 1);
  const built = tryChanges(scenario, changes).scenario;
  const play = async (): Promise<void> => {
    if (await openRun('Starting', () => engine.projects.createFromChanges(changes, name))) close();
  };
  const warnings = [...(name === start.job?.name ? start.job.warnings : []), ...zoneWarnings(built)];
  if (start.request) return <JobDialog request={start.request} onClose={close} />;
  if (isPasting) return <JobDialog onClose={() => setIsPasting(false)} />;
  return (
    <Modal title="Workloads" size="wide" isOpen onOpenChange={close}>
      <div className="row">
        <span className="muted">Start from</span>
        {WORKLOAD_PRESETS.map((preset) => (
          <button
            key={preset.name}
            aria-pressed={drafts === preset.phases}
            onClick={() => (setWork({ name: preset.name, drafts: preset.phases }), setEdition(edition + 1))}
          >
            {preset.title}
          </button>
        ))}
        <FileButton label="fio job" help="Open a fio job file" onFiles={(files) => void openFiles(files)} />
        <button title="Paste a fio command or the text of a job file" onClick={() => setIsPasting(true)}>
          Paste fio
        </button>
        <span className="muted grow" style={{ textAlign: 'right' }}>
          or replay a recorded trace
        </span>
        {Object.entries(SAMPLE_TRACES).map(([sample, help]) => (
          <button key={sample} title={help} onClick={() => void openSample(sample)}>
            {sample}
          </button>
        ))}
      </div>
      {warnings.length > 0 && (
        <ul className="warnings" aria-label="Warnings" tabIndex={0}>
          {warnings.map((warning) => (
            <li key={warning}>
              {name}: {warning}.
            </li>
          ))}
        </ul>
      )}
      {Object.keys(forZones).length > 0 && (
        <label className="row">
          <input
            type="checkbox"
            checked={takesZones}
            onChange={({ target }) => setTakesZones(target.checked)}
          />
          Give the disk the zones that the job asks for: {spellChanges(forZones)}
        </label>
      )}
      <div className="builder">
        <PhaseList
          drafts={drafts}
          phases={phasesOnDisk(built)}
          problems={problems}
          chosen={{ phase, stream }}
          onChoose={setChosen}
          onChange={setDrafts}
        />
        <StreamForm
          key={[edition, phase, stream, drafts.length, drafts[phase].streams.length].join()}
          texts={drafts[phase].streams[stream]}
          stream={built.phases[phase].streams[stream]}
          pathOf={(field) => phasePath(phase, stream, field)}
          problems={problems}
          onChange={(texts) =>
            setDrafts(
              drafts.with(phase, { ...drafts[phase], streams: drafts[phase].streams.with(stream, texts) }),
            )
          }
        />
      </div>
      <div className="row">
        <p className={`grow ${problems.length > 0 ? 'error' : 'muted'}`}>
          {problems.length > 0
            ? `${problems[0].path}: ${problems[0].message}.`
            : 'It plays as a new project, on the devices of the open one.'}
        </p>
        <button
          disabled={problems.length > 0}
          title="Download it as a scenario, for this page or for smrlab run"
          onClick={() => download(encodeScenario(built), name, 'json')}
        >
          Save as file
        </button>
        <button className="primary" disabled={problems.length > 0} onClick={() => void play()}>
          Play the workload
        </button>
      </div>
    </Modal>
  );
}
