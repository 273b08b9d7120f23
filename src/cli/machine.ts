// A scenario that comes as text: a scenario file, or the output of tools such as bcache-status. It may come through a pipe.

import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../core/base/errors.ts';
import { decodeText } from '../core/base/text.ts';
import { MIB } from '../core/base/units.ts';
import { machineOf } from '../core/machine/machine.ts';
import { machineLines } from '../core/machine/machine-text.ts';
import { checkReportSize, looksLikeReport, REPORT_TOOLS } from '../core/machine/recognise.ts';
import { readReports } from '../core/machine/reports/reports.ts';
import { checkScenarioSize, decodeScenario } from '../core/scenario/scenario-file.ts';
import type { Scenario } from '../core/systems.ts';
import { startOf } from './files.ts';
import { noteInput } from './outputs.ts';
import { note, withFile } from './program.ts';

export interface MachineFlags {
  scaleDown?: boolean;
  pick?: number;
}

export interface TextScenario {
  scenario: Scenario;
  isMachine: boolean;
  /** What came through a pipe, which cannot be read again. */
  piped?: Uint8Array;
}

export function isReportFile(path: string): boolean {
  return withFile(path, () => looksLikeReport(decodeText(startOf(path))));
}

/** For a place that wants a trace or a workload. */
export function refuseReport(path: string): void {
  if (isReportFile(path))
    throw new InputError(
      `${path}: it describes a machine, and holds no requests; give it as the scenario, as in: smrlab run ${path}`,
    );
}

function readAll(path: string): Uint8Array {
  const file = path === '-' ? 0 : openSync(path, 'r');
  const chunks: Uint8Array[] = [];
  const chunk = new Uint8Array(MIB);
  for (let length, total = 0; (length = readSync(file, chunk)) > 0;) {
    checkReportSize((total += length));
    chunks.push(chunk.slice(0, length));
  }
  if (file !== 0) closeSync(file);
  return Buffer.concat(chunks);
}

function scenarioOfMachine(text: string, { scaleDown = false, pick = 1 }: MachineFlags): Scenario {
  const machine = machineOf(readReports(text), { pick: pick - 1 });
  machineLines(machine, scaleDown).forEach(note);
  return (scaleDown ? machine.small : null) ?? machine.scenario;
}

/** The path - is standard input. */
export function readTextScenario(path: string, flags: MachineFlags): TextScenario {
  return withFile(path === '-' ? 'standard input' : path, () => {
    const stats = path === '-' ? null : statSync(path);
    if (stats?.isFile())
      (looksLikeReport(decodeText(startOf(path))) ? checkReportSize : checkScenarioSize)(stats.size);
    noteInput(path);
    const bytes = readAll(path);
    const [text, piped] = [decodeText(bytes), stats?.isFile() ? undefined : bytes];
    if (looksLikeReport(text)) return { scenario: scenarioOfMachine(text, flags), isMachine: true, piped };
    checkScenarioSize(bytes.length);
    if (piped && text.trim() === '')
      throw new InputError('it is empty; the command before the pipe printed nothing');
    try {
      return { scenario: decodeScenario(bytes, note), isMachine: false, piped };
    } catch (error) {
      if (!(error instanceof InputError) || /^\s*[{[]/.test(text)) throw error;
      throw new InputError(`${error.message}\nnor is it the output of ${REPORT_TOOLS}`);
    }
  });
}
