// A link to this moment, the same in a frame, and the project as one file.

import { useEffect, useState, type ReactElement } from 'react';
import type { PanelName } from '../../classroom/panel-names.ts';
import { messageOf } from '../../core/base/errors.ts';
import { placeOf, useLesson } from '../classroom/lessons.ts';
import { Copyable } from '../shared/Copyable.tsx';
import { fileNameOf } from '../shared/download.ts';
import { addressOf } from '../shell/address.ts';
import { useOfferedPanels } from '../shell/ChosenPanels.tsx';
import { engine } from '../store/actions.ts';
import { usePage, useRun } from '../store/store.ts';
import { useExport } from './use-export.tsx';

export function ShareExport(): ReactElement | null {
  const offered = useOfferedPanels();
  const fileName = useRun(({ info }) => fileNameOf(info.name, 'smrlab'));
  const lesson = useLesson((state) => state.lesson);
  const place = lesson && placeOf(lesson);
  const [made, setMade] = useState<{ link?: string; hash?: string; problem?: string }>({});
  const [panels, setPanels] = useState(offered.slice(1, 2));
  const { isBusy, status, save } = useExport();
  useEffect(() => {
    const { tab, enlarged } = usePage.getState();
    engine.exports.link({ tab, enlarged }).then(setMade, (error) => setMade({ problem: messageOf(error) }));
  }, []);
  const { link, hash, problem } = made;
  const toggle = (name: PanelName): void =>
    setPanels(panels.includes(name) ? panels.filter((each) => each !== name) : [...panels, name]);
  // The link would push the button below it away, just as someone aims at that.
  if (!link && !problem) return null;
  return (
    <>
      {place && <Copyable label="A link to this step of the lesson" text={addressOf(place)} />}
      {problem && <p className="muted">{problem} Share the project as a file instead.</p>}
      {link && (
        <>
          <Copyable label="A link to this moment" text={addressOf({ link })} />
          <p className="muted">
            It holds the settings, your policy and changes, and the view, and opens as a new project. The
            state hash here is <span data-fact="Hash here">{hash}</span>.
          </p>
          <Copyable
            label="The same in a frame, with the panels chosen below"
            text={`<iframe src="${addressOf({ embed: panels.join() || 'workload', link }).replace('&', '&amp;')}" title="SMR Lab" width="900" height="500"></iframe>`}
          />
          <div className="commands" role="group" aria-label="Panels in the frame">
            {offered.map((name) => (
              <button
                key={name}
                className="small"
                aria-pressed={panels.includes(name)}
                onClick={() => toggle(name)}
              >
                {name}
              </button>
            ))}
          </div>
        </>
      )}
      <ul className="items">
        <li className="row">
          <div className="grow">
            <strong>{fileName}</strong>
            <p className="muted">
              The whole project, with its images, its trace and its history. Open takes it back.
            </p>
          </div>
          <button
            disabled={isBusy}
            onClick={() => save(fileName, (onProgress) => engine.exports.project(onProgress))}
          >
            Download the project
          </button>
        </li>
      </ul>
      {status}
    </>
  );
}
