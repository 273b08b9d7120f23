// Settings and the power.

import { InputError } from '../base/errors.ts';
import { plural } from '../base/units.ts';
import { survivalText } from '../report/report-text.ts';
import { changeSetting } from '../run/change-setting.ts';
import { Simulation } from '../run/simulation.ts';
import { roundingNotes } from '../scenario/rounding-notes.ts';
import { parseAssignment } from '../scenario/settings.ts';
import type { ConsoleCommand } from '../system/command.ts';
import type { Stack } from '../system/stack.ts';

function recover(simulation: Simulation): string[] {
  while (simulation.isRecovering) simulation.step();
  const { subject, phases, found, failure } = simulation.stack.recovery;
  const survival = simulation.state.outage?.survival;
  return [
    ...found.map((text, i) => `${phases[i]}: ${text}`),
    ...(failure ? [`the ${subject} did not start: ${failure}`] : []),
    `ok: ${survival ? survivalText(survival) : ''}`,
  ];
}

export const RUN_COMMANDS: Record<string, ConsoleCommand<Simulation>> = {
  set: {
    usage: 'set PATH=VALUE',
    help: 'change a setting now, such as cache.cache_mode=none, or backing1.cache_mode=none for one device',
    parse(words, { simulation }) {
      const [path, value] = parseAssignment(words.rest());
      return () => {
        changeSetting(simulation, path, value);
        const stack: Stack = simulation.stack;
        const [rounding] = roundingNotes({ [stack.deviceSetting(path)?.path ?? path]: value });
        return [rounding ? `ok: ${rounding}` : 'ok'];
      };
    },
  },
  powercut: {
    usage: 'powercut [after N | hold]',
    help: 'cut the power now, or after N more device writes; with hold, the recovery waits so that you can look first',
    parse(words, { simulation, holdsRecovery }) {
      const { power } = simulation.world;
      if (words.accept('after')) {
        const writes = words.number('N');
        return () => (
          (power.cutAfterWrites = power.deviceWrites + writes),
          [`ok: the power will fail after ${plural(writes, 'more device write')}`]
        );
      }
      const holds = words.accept('hold') || holdsRecovery;
      return () => (
        simulation.cutPower(),
        holds && simulation.isRecovering ? ['ok: the power is cut'] : recover(simulation)
      );
    },
  },
  recover: {
    usage: 'recover',
    help: 'finish any recovery, and say what survived the last power cut',
    parse:
      (_words, { simulation }) =>
      () => {
        if (!simulation.state.outage) throw new InputError('the power has not been cut');
        return recover(simulation);
      },
  },
};
