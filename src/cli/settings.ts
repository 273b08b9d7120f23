import { Command } from 'commander';
import { changesOfDrafts, draftsOf } from '../core/scenario/phase-fields.ts';
import { encodeScenario } from '../core/scenario/scenario-file.ts';
import { allSettings, valueOf } from '../core/scenario/settings.ts';
import { loadScenario, withScenario, type SourceOptions } from './scenario-option.ts';

function list(name: string | undefined, options: SourceOptions & { json?: boolean }): void {
  const scenario = loadScenario(name, options);
  if (options.json) return void process.stdout.write(encodeScenario(scenario));
  for (const setting of allSettings()) {
    const assignment = `${setting.path}=${setting.spell(valueOf(scenario, setting)).replace(/\n.*/s, '…')}`;
    const takes = setting.choices?.join(', ') ?? setting.unit;
    process.stdout.write(`${assignment.padEnd(46)} ${setting.help}${takes && ` (${takes})`}\n`);
  }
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
