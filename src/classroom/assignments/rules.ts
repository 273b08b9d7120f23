// What a student may change, and the scenario that comes of it. A hand-in holds only changes, and they are
// applied to the teacher's own scenario. So whatever is not allowed here cannot reach a run.

import { InputError, quote } from '../../core/base/errors.ts';
import { encodeUtf8 } from '../../core/base/text.ts';
import { findConflicts } from '../../core/scenario/conflicts.ts';
import { isParameterPath } from '../../core/scenario/policy-parameters.ts';
import { decodeScenario } from '../../core/scenario/scenario-file.ts';
import { allSettings, settingAt, tryChanges, valueOf, type Setting } from '../../core/scenario/settings.ts';
import type { Problem } from '../../core/system/scenario.ts';
import type { Scenario } from '../../core/systems.ts';
import type { Allowed, Assignment, Work } from './format.ts';

/** These say when requests are sent. The workload's other settings say which, and so what the work is. */
const PACING = ['queue_depth', 'think_time', 'burst_requests', 'burst_pause', 'flush_every', 'sync'];

/** Outside the workload's section, these say which requests are sent too. */
const SHAPING = ['fs.workload', 'fs.file_size', 'disk.count'];

export function isNumeric(setting: Setting): boolean {
  return typeof setting.default === 'number';
}

/** No assignment can let students choose the seed, the warm-up or the requests. */
export function canBeAllowed({ section, name, path }: Setting): boolean {
  if (name === 'enabled' || SHAPING.includes(path)) return false;
  return section === 'workload' ? PACING.includes(name) : !['run', 'volume', 'policy'].includes(section);
}

const starts = new WeakMap<object, Scenario>();

/** The scenario that every student starts from. Its seed is the one that they practise on. */
export function startOf({ scenario }: Pick<Assignment, 'scenario'>): Scenario {
  const start = starts.get(scenario) ?? decodeScenario(encodeUtf8(JSON.stringify(scenario)));
  starts.set(scenario, start);
  return start;
}

export function spelledIn(scenario: Scenario, setting: Setting): string {
  return setting.spell(valueOf(scenario, setting));
}

/** Such as "from 0.05 to 0.3". Empty if any value will do. */
export function describeRange({ min, max, choices }: Allowed): string {
  if (choices) return `one of ${choices.join(', ')}`;
  if (min !== undefined && max !== undefined) return `from ${min} to ${max}`;
  return min !== undefined ? `at least ${min}` : max !== undefined ? `at most ${max}` : '';
}

export function isInRange(scenario: Scenario, setting: Setting, { min, max, choices }: Allowed): boolean {
  const value = valueOf(scenario, setting);
  return (
    (min === undefined || value >= setting.parse(min)) &&
    (max === undefined || value <= setting.parse(max)) &&
    (choices?.some((choice) => setting.parse(choice) === value) ?? true)
  );
}

/** A policy's parameters belong to the policy, so whoever may write the one may set the others. */
function mayChange({ settings, hooks }: Assignment, path: string): boolean {
  return isParameterPath(path) ? hooks.length > 0 : settings.some((allowed) => allowed.path === path);
}

/** The scenario with this work, and every rule that the work breaks. Only a compiled policy shows its hooks, so a replay checks those. */
export function tryWork(assignment: Assignment, work: Work): { scenario: Scenario; problems: Problem[] } {
  const start = startOf(assignment);
  const isAllowed = (path: string): boolean => mayChange(assignment, path);
  const changes = Object.fromEntries(Object.entries(work.settings).filter(([path]) => isAllowed(path)));
  const { scenario, problems } = tryChanges(start, {
    ...changes,
    ...(work.policy !== undefined && { 'policy.source': work.policy }),
  });
  for (const path of Object.keys(work.settings).filter((each) => !isAllowed(each)))
    problems.push({ path, message: 'this assignment does not let you change it' });
  if (assignment.hooks.length === 0 && scenario.policy.source !== start.policy.source)
    problems.push({ path: 'policy', message: 'this assignment does not let you write one' });
  else if (start.policy.source !== '' && scenario.policy.source === '')
    problems.push({ path: 'policy', message: 'this assignment needs one; a built-in policy does not count' });
  for (const allowed of assignment.settings) {
    const [{ path }, setting] = [allowed, settingAt(allowed.path)];
    if (setting && path in changes && !isInRange(scenario, setting, allowed))
      problems.push({
        path,
        message: `it is ${quote(changes[path])}, and must be ${describeRange(allowed)}`,
      });
  }
  return { scenario, problems: problems.length > 0 ? problems : findConflicts(scenario) };
}

/** The first few, as a sentence. */
export function describeProblems(problems: Problem[]): string {
  const shown = problems.slice(0, 3).map(({ path, message }) => `${path}: ${message}`);
  return `${shown.join('; ')}${problems.length > 3 ? `; and ${problems.length - 3} more` : ''}.`;
}

export function scenarioWith(assignment: Assignment, work: Work): Scenario {
  const { scenario, problems } = tryWork(assignment, work);
  if (problems.length > 0) throw new InputError(describeProblems(problems));
  return scenario;
}

/** How a student's run differs from the start: the work, and the changes that cannot be a part of it. */
export function workIn(assignment: Assignment, scenario: Scenario): { work: Work; leftOut: string[] } {
  const start = startOf(assignment);
  const work: Work = { settings: {} };
  const leftOut = JSON.stringify(scenario.phases) === JSON.stringify(start.phases) ? [] : ['the phases'];
  const settings = allSettings().filter((each) => valueOf(scenario, each) !== valueOf(start, each));
  const parameters = Object.entries(scenario.policy.parameters ?? {}).filter(
    ([name, text]) => start.policy.parameters?.[name] !== text,
  );
  for (const [path, text] of [
    ...settings.map((setting) => [setting.path, spelledIn(scenario, setting)]),
    ...parameters.map(([name, value]) => [`policy.${name}`, value]),
  ]) {
    if (path === 'policy.source' && assignment.hooks.length > 0) work.policy = text;
    else if (mayChange(assignment, path)) work.settings[path] = text;
    else leftOut.push(path === 'policy.source' ? 'the policy' : path);
  }
  return { work, leftOut };
}
