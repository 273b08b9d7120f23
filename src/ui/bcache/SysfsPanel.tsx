// bcache's sysfs files. Those that Linux lets one write can be changed while the run goes on.

import { useEffect, useState, type ReactElement } from 'react';
import type { SysfsFile } from '../../core/bcache/sysfs.ts';
import { allSettings } from '../../core/scenario/settings.ts';
import { SettingField } from '../panels/setup/SettingField.tsx';
import { Commands } from '../shared/Command.tsx';
import { execute, setView } from '../store/actions.ts';
import { useRun, useSystemView } from '../store/store.ts';
import './sysfs.css';

function Writable({ name, path, value }: { name: string; path: string; value: string }): ReactElement | null {
  const [draft, setDraft] = useState<string | null>(null);
  const [problem, setProblem] = useState<string>();
  const setting = allSettings().find((each) => each.section === 'cache' && path.endsWith(`.${each.name}`));
  if (!setting) return null;
  const commit = (text: string): void =>
    void execute(`set ${path}=${text}`).then(([answer]) => {
      const refusal = /^error: (?:cache\.\w+: )?(.*)/.exec(answer)?.[1];
      setProblem(refusal);
      if (!refusal) setDraft(null);
    });
  const isTyped = typeof setting.default === 'number';
  return (
    <form
      onSubmit={(event) => (event.preventDefault(), commit(draft ?? value))}
      onBlur={() => draft !== null && commit(draft)}
    >
      <SettingField
        setting={{ ...setting, name, path }}
        text={draft ?? value}
        problem={problem}
        onChange={isTyped ? setDraft : commit}
      />
    </form>
  );
}

function File({ file: { name, text, setting } }: { file: SysfsFile }): ReactElement {
  if (setting) return <Writable name={name} {...setting} />;
  return (
    <p className="reading" data-file={name}>
      <span className="muted">{name}</span> <span>{text}</span>
    </p>
  );
}

export function SysfsPanel(): ReactElement {
  const folders = useSystemView('bcache')?.sysfs ?? [];
  const awaitsRecovery = useRun(({ frame }) => frame.figures.awaitsRecovery);
  useEffect(() => {
    setView({ showsSysfs: true });
    return () => setView({ showsSysfs: false });
  }, []);
  if (awaitsRecovery)
    return <p className="muted">The power was cut. These files come back when the recovery has ended.</p>;
  return (
    <>
      <div className="scroll sysfs">
        {folders.map(({ path, files }, i) => (
          <details key={path} open={i === 0} aria-label={path}>
            <summary>{path}/</summary>
            {files.map((file) => (
              <File key={file.name} file={file} />
            ))}
          </details>
        ))}
      </div>
      <Commands
        commands={[
          { label: 'trigger_gc', command: 'gc' },
          { label: 'clear_stats', command: 'clear_stats' },
        ]}
      />
    </>
  );
}
