import { Command } from 'commander';
import { compilePolicy, preparePolicies } from '../adapters/policies.ts';
import { policyOf } from '../core/run/sources.ts';
import { changesOfDrafts, draftsOf } from '../core/scenario/phase-fields.ts';
import {
  checkParameterPaths,
  isParameterPath,
  settingOfParameter,
  textOfParameter,
} from '../core/scenario/policy-parameters.ts';
import { encodeScenario } from '../core/scenario/scenario-file.ts';
import { allSettings, valueOf } from '../core/scenario/settings.ts';
import type { Field } from '../core/system/field.ts';
import { loadScenario, pathsSetIn, withScenario, type SourceOptions } from './scenario-option.ts';

function show(setting: Field & { path: string }, text: string): void {
  const takes = setting.choices?.join(', ') ?? setting.unit;
  const assignment = `${setting.path}=${text.replace(/\n.*/s, '…')}`;
  process.stdout.write(`${assignment.padEnd(46)} ${setting.help}${takes && ` (${takes})`}\n`);
}

async function list(name: string | undefined, options: SourceOptions & { json?: boolean }): Promise<void> {
  const scenario = loadScenario(name, options);
  const paths = pathsSetIn(options);
  // A scenario file can hold a policy that does not run yet.
  const needsPolicy = !options.json || paths.some(isParameterPath);
  if (needsPolicy) await preparePolicies(scenario.policy.source);
  const policy = needsPolicy ? policyOf(scenario.policy, { compile: compilePolicy }) : {};
  checkParameterPaths(paths, [policy]);
  if (options.json) return void process.stdout.write(encodeScenario(scenario));
  for (const setting of allSettings()) show(setting, setting.spell(valueOf(scenario, setting)));
  for (const setting of (policy.parameters ?? []).map(settingOfParameter))
    show(setting, textOfParameter(setting, scenario.policy.parameters));
  if (scenario.phases.length === 0) return;
  for (const [path, value] of Object.entries(changesOfDrafts(draftsOf(scenario.phases))).slice(1))
    process.stdout.write(`${path}=${value}\n`);
}

export function settingsCommand(): Command {
  return withScenario(new Command('settings'))
    .description('list every setting with its value and a line of help')
    .option('--json', 'print them as a scenario file')
    .action(list);
}
