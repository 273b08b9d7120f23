// The measurement of a real drive that lies over the charts. It belongs to the page and not to a run,
// so it stays while the user tries one scenario after another.

import { proxy } from 'comlink';
import { create } from 'zustand';
import type { LatencyLog } from '../../core/measured/latency-log.ts';
import type { LatencyUnit } from '../../core/measured/plausibility.ts';
import { engine, report } from './actions.ts';
import { isFullView, usePage } from './store.ts';

export interface Measurement {
  /** Tells one that was opened from the next. */
  id: number;
  name: string;
  files: File[];
  log: LatencyLog;
  unit: LatencyUnit;
  /** The simulated time at which the log's time is 0. */
  shiftUs: number;
}

interface MeasurementState {
  shown: Measurement | null;
  reading: { id: number; name: string; percent: number } | null;
  /** A file is being dragged over the charts. */
  isDropNear: boolean;
}

export const useMeasurement = create<MeasurementState>(() => ({
  shown: null,
  reading: null,
  isDropNear: false,
}));

let lastId = 0;

function nameOf([first, ...others]: string[]): string {
  return others.length > 0 ? `${first} and ${others.length} more` : first;
}

/** A file that cannot be read changes nothing. */
export async function openMeasurement(files: File[]): Promise<void> {
  const id = ++lastId;
  const isCurrent = (): boolean => useMeasurement.getState().reading?.id === id;
  const showProgress = (share: number): void =>
    useMeasurement.setState({
      reading: { id, name: nameOf(files.map(({ name }) => name)), percent: Math.floor(100 * share) },
    });
  showProgress(0);
  usePage.setState(({ tab, enlarged }) => ({
    problem: null,
    tab: isFullView(tab) ? null : tab,
    enlarged: enlarged === 'Charts' ? enlarged : null,
  }));
  try {
    const log = await engine.measured.read(
      files,
      proxy((share) => void (isCurrent() && showProgress(share))),
    );
    if (!log || !isCurrent()) return;
    const read = files.filter(({ name }) => log.names.includes(name));
    useMeasurement.setState({
      shown: { id, name: nameOf(log.names), files: read, log, unit: log.guess.unit, shiftUs: 0 },
    });
  } catch (error) {
    report(error);
  } finally {
    if (isCurrent()) useMeasurement.setState({ reading: null });
  }
}

export function cancelReading(): void {
  void engine.measured.cancel();
  useMeasurement.setState({ reading: null });
}

export function adjustMeasurement(changes: Partial<Pick<Measurement, 'unit' | 'shiftUs'>>): void {
  useMeasurement.setState(({ shown }) => ({ shown: shown && { ...shown, ...changes } }));
}

export function removeMeasurement(): void {
  useMeasurement.setState({ shown: null });
}
