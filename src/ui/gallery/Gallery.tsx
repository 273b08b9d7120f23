// The dialog of published policies: each one's idea, its paper, a scenario that it wins and one that it loses, and its text.

import { useState, type ReactElement } from 'react';
import { METRICS } from '../../core/debug/metrics.ts';
import type { GalleryEntry } from '../../worker/gallery/gallery-service.ts';
import { Browser } from '../policy/Browser.tsx';
import { SourceView } from '../policy/SourceView.tsx';
import { download } from '../shared/download.ts';
import { Icon } from '../shared/Icon.tsx';
import { Modal } from '../shared/Modal.tsx';
import { useRun } from '../store/store.ts';
import { assignmentsOf, openContest, SIDES, type Side } from './contests.ts';
import { isCalledIn, KINDS, labelOf, useGallery } from './entries.ts';
import './gallery.css';

interface Props {
  /** The editor's. */
  text: string;
  onLoad: (source: string) => void;
}

function ContestCard({ entry, side }: { entry: GalleryEntry; side: Side }): ReactElement {
  const { why, metric, baseline, preset, changes } = entry[side];
  return (
    <section className="contest-card" aria-label={`Where it ${side}`}>
      <div className="row">
        <h4 className="grow">Where it {side}</h4>
        <button
          className="small"
          aria-label={`Compare where it ${side}`}
          title={`A new project: ${[preset, ...assignmentsOf(changes)].join(' ')}`}
          onClick={() => void openContest(entry, side)}
        >
          <Icon name="play" /> Compare
        </button>
      </div>
      <p>{why}</p>
      <p className="muted">
        {METRICS[metric].title}, against {baseline.title}
      </p>
    </section>
  );
}

function Entries({ text, onLoad }: Props): ReactElement {
  const entries = useGallery();
  const { scenario } = useRun(({ info }) => info);
  const [chosen, setChosen] = useState<string>();
  const shown =
    entries.find(({ name }) => name === chosen) ??
    entries.find(({ source }) => source === text) ??
    entries.find((each) => isCalledIn(each, scenario)) ??
    entries.at(0);
  if (!shown) return <progress aria-label="Fetching the gallery" />;
  const { name, title, kind, summary, paper, differences, source } = shown;
  return (
    <Browser
      items={entries.map((each) => ({ name: each.name, title: each.title, group: KINDS[each.kind].title }))}
      chosen={name}
      onChoose={setChosen}
    >
      <header className="row">
        <h3 className="grow wrapping">{title}</h3>
        <code className="muted" title="On the command line">
          --policy {labelOf(shown)}
        </code>
        <button onClick={() => download(source, name, 'js')}>Download</button>
        <button className="primary" onClick={() => onLoad(source)}>
          Load into the editor
        </button>
      </header>
      <div className="gallery-entry">
        <div className="scroll" role="region" aria-label={`About ${title}`} tabIndex={0}>
          <p className="idea">{summary}</p>
          {!isCalledIn(shown, scenario) && (
            <p className="muted">
              The open run has no {KINDS[kind].need}, so it would never call this policy. Try it in one of
              these scenarios.
            </p>
          )}
          {SIDES.map((side) => (
            <ContestCard key={side} entry={shown} side={side} />
          ))}
          {paper && <h4>The paper</h4>}
          {paper && <p>{paper}</p>}
          {differences.length > 0 && <h4>{paper ? 'Where it differs from the paper' : 'What to know'}</h4>}
          <ul>
            {differences.map((difference) => (
              <li key={difference}>{difference}</li>
            ))}
          </ul>
        </div>
        <SourceView source={source} label={`The text of ${title}`} />
      </div>
    </Browser>
  );
}

export function Gallery({ text, onLoad }: Props): ReactElement {
  const [isOpen, setOpen] = useState(false);
  return (
    <Modal
      title="Gallery of policies"
      description="Policies from the research on shingled disks, logs and caches. Each is written as you would write your own."
      size="wide"
      trigger={<button title="Published policies, to read, change and compare">Gallery</button>}
      isOpen={isOpen}
      onOpenChange={setOpen}
    >
      <Entries text={text} onLoad={(source) => (setOpen(false), onLoad(source))} />
    </Modal>
  );
}
