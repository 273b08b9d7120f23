// The run that students start from. It is set up in the lab, with the lab's own tools.

import type { ReactElement } from 'react';
import { spelledOut } from '../../../classroom/assignments/drafts.ts';
import { startOf } from '../../../classroom/assignments/rules.ts';
import { formatBytes, formatDuration, plural, SECOND } from '../../../core/base/units.ts';
import type { Replayed } from '../../../classroom/assignments/replay.ts';
import { systemOf } from '../../../core/scenario/choose-system.ts';
import { engine, report } from '../../store/actions.ts';
import { Confirmed } from '../Confirmed.tsx';
import { showRun } from '../runs.ts';
import { scenarioOfOpenRun } from './open-run.ts';
import { ProblemAt, Section, type SectionProps } from './parts.tsx';

export function RunSection({
  assignment,
  problems,
  change,
  start,
}: SectionProps & { start: Replayed | null }): ReactElement {
  const scenario = startOf(assignment);
  const { disk, volume, run, policy } = scenario;
  const system = systemOf(scenario);
  const values = start?.values;
  const parts = [
    ...(system.section ? [system.titleWithArticle ?? system.title] : []),
    `a ${disk.kind} disk`,
    `a volume of ${formatBytes(values?.['volume.size'] ?? volume.size)}`,
    ...(values
      ? [
          `${plural(Math.round(values.requests), 'request')} in ${formatDuration(values.simulatedSeconds * SECOND)}`,
        ]
      : []),
  ];
  // The open run's policy may be the answer, so it is not taken.
  const takeOpenRun = (): void =>
    void scenarioOfOpenRun().then(
      (open) => change(() => ({ scenario: spelledOut({ ...open, policy }) })),
      report,
    );
  return (
    <Section title="The run that students start from">
      <div className="row">
        <p className="grow">
          It has {parts.slice(0, -1).join(', ')}, and {parts.at(-1)}
          {values && run.warmup > 0 && ' after its warm-up'}.
        </p>
        <button
          className="small"
          title="Opens it as a new project. Change it there, come back, and take the open run."
          onClick={() =>
            void showRun(
              () => engine.assignments.open(scenario, `The start of ${assignment.title}`, false),
              'Setup',
            )
          }
        >
          Open it in the lab
        </button>
        <Confirmed label="Take the open run" warning="It replaces this one." onConfirm={takeOpenRun} />
      </div>
      <ProblemAt place="scenario" problems={problems} />
    </Section>
  );
}
