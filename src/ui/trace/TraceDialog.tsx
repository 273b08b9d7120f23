// The preview of a trace: what was read, how it was understood, and how it will be played.

import { proxy } from 'comlink';
import { useEffect, useState, type ReactElement } from 'react';
import { formatBytes, formatCount, formatDuration } from '../../core/base/units.ts';
import { describeZoneCounts } from '../../core/base/zone-commands.ts';
import type { TraceSummary } from '../../core/workload/packed-trace.ts';
import { describeFlags, describeProcesses } from '../../core/workload/trace-text.ts';
import { TRACE_FORMATS } from '../../core/workload/traces/file-rows.ts';
import type { PackedTraceOptions, TracePreview } from '../../worker/traces/trace-import.ts';
import { Modal } from '../shared/Modal.tsx';
import { engine, report } from '../store/actions.ts';
import { usePage } from '../store/store.ts';
import { MemberPicker, PickedMembers } from './MemberPicker.tsx';
import { PlayForm } from './PlayForm.tsx';
import { ReadingForm } from './ReadingForm.tsx';
import './trace.css';

const MOST_PROCESSES_LISTED = 3;

function Counts({ summary }: { summary: TraceSummary }): ReactElement {
  const counts = {
    Format: TRACE_FORMATS.find(({ name }) => name === summary.format)?.title,
    Requests: `${formatCount(summary.requests)} in ${formatDuration(summary.durationUs)}`,
    Reads: `${formatCount(summary.reads)} (${formatBytes(summary.bytesRead)})`,
    Writes: `${formatCount(summary.writes)} (${formatBytes(summary.bytesWritten)})`,
    Discards: formatCount(summary.discards),
    Flushes: formatCount(summary.flushes),
    Devices: formatCount(summary.devices),
  };
  return (
    <dl className="figures">
      {Object.entries(counts).map(([label, text]) => (
        <div key={label}>
          <dt className="muted">{label}</dt>
          <dd data-count={label}>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

function Senders({ summary }: { summary: TraceSummary }): ReactElement {
  const processes = describeProcesses(summary, MOST_PROCESSES_LISTED);
  return (
    <dl className="senders">
      <dt className="muted">Processes</dt>
      <dd className="one-line" data-count="Processes" title={processes}>
        {processes}
      </dd>
      <dt
        className="muted"
        title="A FUA (force unit access) write is safe from a power cut as soon as it completes."
      >
        Flags
      </dt>
      <dd data-count="Flags">{describeFlags(summary)}</dd>
      {summary.zoneCommands && (
        <>
          <dt className="muted">Zone commands</dt>
          <dd data-count="Zone commands">{describeZoneCounts(summary.zoneCommands)}</dd>
        </>
      )}
    </dl>
  );
}

function close(): void {
  void engine.traces.cancelTrace();
  usePage.setState({ traceFiles: null });
}

export default function TraceDialog({ files }: { files: File[] }): ReactElement {
  const [options, setOptions] = useState<PackedTraceOptions>({});
  const [share, setShare] = useState(0);
  const [read, setRead] = useState<{ options: PackedTraceOptions; preview: TracePreview } | null>(null);
  const [wantsOthers, setWantsOthers] = useState(false);
  useEffect(() => {
    void engine.traces
      .readTrace(files, options, proxy(setShare))
      .then((preview) => preview && setRead({ options, preview }), report);
  }, [files, options]);

  const isReading = read?.options !== options;
  const { result, problem, archive } = read?.preview ?? {};
  const mustPick = archive && archive.choices.length > 0 && archive.picked.length === 0;
  const reading = read && !mustPick && (
    <ReadingForm
      preview={read.preview}
      options={options}
      onChange={(changes) => (setShare(0), setOptions({ ...options, ...changes }))}
    />
  );
  const cancel = (
    <button type="button" onClick={close}>
      Cancel
    </button>
  );
  const modal = { title: files.map(({ name }) => name).join(', '), isOpen: true, onOpenChange: close };
  function pick(member: string[]): void {
    // Corrections that were made for one member need not fit another.
    setOptions({ member });
    setWantsOthers(false);
    setShare(0);
  }
  if (archive && !isReading && (mustPick || wantsOthers))
    return (
      <Modal {...modal} size="wide">
        <MemberPicker {...archive} onPick={pick} cancel={cancel} />
      </Modal>
    );
  return (
    <Modal {...modal} size={read ? 'wide' : undefined}>
      {archive && !isReading && <PickedMembers {...archive} onChange={() => setWantsOthers(true)} />}
      {result && <Counts summary={result.summary} />}
      {result && <Senders summary={result.summary} />}
      {problem && !isReading && (
        <p className="error" role="alert">
          It cannot be read: {problem.message.replace(/ \(--[^)]*\)/, '')}.
        </p>
      )}
      {reading}
      {result && !isReading ? (
        <PlayForm {...result} cancel={cancel} />
      ) : (
        <div className="row">
          {isReading ? (
            <progress className="grow" aria-label="Reading the trace" value={share} />
          ) : (
            <span className="grow" />
          )}
          {cancel}
        </div>
      )}
    </Modal>
  );
}
