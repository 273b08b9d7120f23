// What the inspector shows while nothing is selected.

import type { ReactElement } from 'react';
import { formatBytes, formatCount, formatDuration, MS, plural, SECOND } from '../../../core/base/units.ts';
import { describeZoneCounts, WITHOUT_ZONES } from '../../../core/base/zone-commands.ts';
import type { Figures, TimeFigures } from '../../../core/report/report.ts';
import type { Fact } from '../../../worker/inspect/inspection.ts';
import { Glossed } from '../../classroom/Glossed.tsx';
import { useRun } from '../../store/store.ts';
import { useSystem } from '../../systems.ts';
import { useReportedPeriod } from '../charts/named-period.ts';
import { driveFacts } from './disk-facts.ts';
import { Facts } from './Facts.tsx';

const HEADINGS: Record<string, string> = {
  'whole run': 'The whole run so far',
  'after warm-up': 'The run since its warm-up',
  'warming up': 'Nothing counts until the warm-up ends',
};

const HELP = {
  latency: 'How long a read or a write takes, from when it is sent until it is done.',
  response: 'How long a request takes, counted from the time at which the trace wanted it sent.',
  lag: 'If the devices are too slow, requests are sent later than the trace says. This is the longest such delay.',
  flushes: 'A flush is a command that ends only when all earlier writes would survive a power cut.',
  check:
    'Every read is compared with what was last written there. A mismatch means that it returned wrong data.',
  zones: 'A reset empties a zone. An append writes at its write pointer. A finish marks it as full.',
  hash: 'A fingerprint of the whole simulation. Two runs with the same one ended in the same state.',
};

function timeFacts(figures: Figures, untimedRequests: number): Fact[] {
  const { latencyMs, flushes, flushLatencyMs, responseMs, lagSeconds } = figures;
  const ms = (value: number): string => formatDuration(value * MS);
  const spread = ({ mean, p99 }: TimeFigures): string => `${ms(mean)} on average;\n99% within ${ms(p99)}`;
  const facts: Fact[] = [{ label: 'Latency', text: spread(latencyMs), help: HELP.latency }];
  if (untimedRequests > 0 && (responseMs || flushes > 0)) {
    const text = `Not timed up to request ${formatCount(untimedRequests)}. Rewind to the start and play again to time them.`;
    return [...facts, { label: responseMs ? 'Lag, flushes' : 'Flushes', text }];
  }
  if (responseMs && lagSeconds)
    facts.push(
      { label: 'Response', text: spread(responseMs), help: HELP.response },
      {
        label: 'Worst lag',
        text: `${formatDuration(lagSeconds.max * SECOND)} behind the trace`,
        help: HELP.lag,
      },
    );
  if (flushes > 0)
    facts.push({
      label: 'Flushes',
      text: `${formatCount(flushes)}, which took ${ms(flushLatencyMs.total)} in all`,
      help: HELP.flushes,
    });
  return facts;
}

function zoneFacts({ zoneCommands }: Figures): Fact[] {
  if (!zoneCommands) return [];
  const { reachedZones } = zoneCommands;
  const text = describeZoneCounts(zoneCommands) + (reachedZones ? '' : ', played as writes and discards');
  return [{ label: 'Zones', text, help: reachedZones ? HELP.zones : WITHOUT_ZONES }];
}

export function Summary(): ReactElement {
  const frame = useRun((run) => run.frame);
  const { figures, stateHash, untimedRequests } = frame;
  const drive = driveFacts(frame);
  const notes = useRun(({ info }) => info.trace?.summary.notes);
  const { opening, clickable, facts } = useSystem().summary;
  const { name: period } = useReportedPeriod();
  const all: Fact[] = [
    {
      label: 'Writes',
      text: `${formatCount(figures.writes)}, with ${formatBytes(figures.bytesWritten)} in all`,
    },
    { label: 'Reads', text: `${formatCount(figures.reads)}, with ${formatBytes(figures.bytesRead)} in all` },
    ...zoneFacts(figures),
    { label: 'Read check', text: plural(figures.mismatches, 'mismatch', 'mismatches'), help: HELP.check },
    ...(figures.errors > 0 ? [{ label: 'Errors', text: `${plural(figures.errors, 'command')} failed` }] : []),
    ...timeFacts(figures, untimedRequests),
    ...facts(figures),
    ...(stateHash ? [{ label: 'State hash', text: stateHash, help: HELP.hash }] : []),
  ];
  return (
    <div className="scroll summary" tabIndex={0}>
      <p>
        {stateHash ? 'The run has ended.' : <Glossed text={opening} />} Click {clickable} to look inside.
      </p>
      {figures.firstError && <p className="error">A request failed. {figures.firstError}.</p>}
      <h3>{HEADINGS[period]}</h3>
      <Facts facts={all} />
      {drive.length > 0 && (
        <>
          <h3>In the drive now</h3>
          <Facts facts={drive} />
        </>
      )}
      {notes?.map((note) => (
        <p key={note} className="muted">
          {note}
        </p>
      ))}
    </div>
  );
}
