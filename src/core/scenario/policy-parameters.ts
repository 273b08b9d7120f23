// A policy's own parameters as settings: `policy.NAME`. Only the sandbox can say which ones a policy declares, so a scenario
// keeps their values as text, and they are checked when the policy is compiled. A policy ignores those that it does not declare,
// which lets one scenario be played under several policies.

import { InputError, messageOf } from '../base/errors.ts';
import type { ParameterValues, Policy, PolicyParameter } from '../base/policy-interface.ts';
import { MOST_PARAMETERS, PARAMETER_NAME } from '../policy/policy.ts';
import { choice, decimal, SWITCH, whole, type Field, type Kind, type Value } from '../system/field.ts';
import type { Problem, SharedScenario } from '../system/scenario.ts';

const PREFIX = 'policy.';
const LONGEST_VALUE = 100;

export interface ParameterSetting extends Field {
  path: string;
  name: string;
}

const keyOf = (path: string): string => path.slice(PREFIX.length).toLowerCase();

export function isParameterPath(path: string): boolean {
  return path.startsWith(PREFIX) && PARAMETER_NAME.test(keyOf(path));
}

/** False if the path is not a parameter's. */
export function changeParameter(policy: SharedScenario['policy'], path: string, text: string): boolean {
  if (!isParameterPath(path)) return false;
  if (text.length > LONGEST_VALUE) throw new InputError(`it is longer than ${LONGEST_VALUE} characters`);
  policy.parameters = { ...policy.parameters, [keyOf(path)]: text.trim() };
  if (Object.keys(policy.parameters).length > 8 * MOST_PARAMETERS)
    throw new InputError('the scenario sets too many parameters');
  return true;
}

function kindOf(parameter: PolicyParameter): Kind<Value> {
  const { min = -Infinity, max = Infinity, choices = [] } = parameter;
  if (typeof parameter.default === 'boolean') return SWITCH;
  if (typeof parameter.default === 'string') return choice(choices);
  return parameter.whole ? whole(min, max) : decimal(min, max);
}

export function settingOfParameter(parameter: PolicyParameter): ParameterSetting {
  const { name, help = '' } = parameter;
  return { ...kindOf(parameter), name, path: PREFIX + name, default: parameter.default, help, live: true };
}

/** Its value in the scenario, or else its default. A value that is wrong is given as it stands. */
export function textOfParameter(setting: ParameterSetting, texts: Record<string, string> = {}): string {
  if (!Object.hasOwn(texts, keyOf(setting.path))) return setting.spell(setting.default);
  const text = texts[keyOf(setting.path)];
  return problemOf(setting, text) === null ? setting.spell(setting.parse(text)) : text;
}

function problemOf(setting: ParameterSetting, text: string): string | null {
  try {
    return (setting.parse(text), null);
  } catch (error) {
    return messageOf(error);
  }
}

export function parameterProblems(declared: PolicyParameter[], texts?: Record<string, string>): Problem[] {
  return declared.map(settingOfParameter).flatMap((setting) => {
    const message = problemOf(setting, textOfParameter(setting, texts));
    return message === null ? [] : { path: setting.path, message };
  });
}

export function parameterValues(declared: PolicyParameter[], texts: Record<string, string>): ParameterValues {
  const [problem] = parameterProblems(declared, texts);
  if (problem) throw new InputError(`${problem.path}: ${problem.message}`);
  return Object.fromEntries(
    declared
      .map(settingOfParameter)
      .map((setting) => [setting.name, setting.parse(textOfParameter(setting, texts))]),
  );
}

/** For paths that the user has just typed: each parameter among them must be declared by one of the policies. */
export function checkParameterPaths(paths: string[], policies: Policy[]): void {
  const known = policies.flatMap(({ parameters = [] }) => parameters.map(({ name }) => PREFIX + name));
  const unknown = paths.find(
    (path) => isParameterPath(path) && !known.some((other) => keyOf(other) === keyOf(path)),
  );
  if (unknown === undefined) return;
  const hint =
    known.length > 0
      ? `the policy’s parameters are ${[...new Set(known)].join(', ')}`
      : 'no policy here declares any parameters';
  throw new InputError(`${unknown}: there is no such setting; ${hint}`);
}
