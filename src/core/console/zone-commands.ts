// Zones and the emulator's bands.

import { InputError } from '../base/errors.ts';
import { CUT_SHORT } from '../base/power.ts';
import { BAND_ACTIONS, type BandControl, type OnEmptied } from '../disk/disk.ts';
import { Simulation } from '../run/simulation.ts';
import type { ConsoleCommand } from '../system/command.ts';

export const ZONE_COMMANDS: Record<string, ConsoleCommand<Simulation>> = {
  zone: {
    usage: 'zone report | open|close|finish|reset N|all | read-only|offline N | pointer N BLOCK',
    help: 'list the zones or bands, change one, make one fail, or set an emulated band’s write pointer',
    isPassive: (line) => /^\s*zone\s+report/i.test(line),
    parse(words, { simulation, volume }) {
      const action = words.oneOf('the action', ['report', ...BAND_ACTIONS, 'pointer']);
      const controlOf = (): BandControl => {
        const control = simulation.stack.disks.at(volume)?.control;
        if (!control)
          throw new InputError('this disk shows no zones; try the scenario smr-host-managed or smr-emulator');
        return control;
      };
      if (action === 'report') return () => controlOf().report();
      const band = action !== 'pointer' && words.accept('all') ? 'all' : words.number('N');
      const block = action === 'pointer' ? words.number('BLOCK') : 0;
      const note: OnEmptied = (range) => simulation.noteEmptied(volume, range);
      const act = (control: BandControl): void =>
        action === 'pointer'
          ? control.setWritePointer(band as number, block, note)
          : control.act(action, band, note);
      return () => simulation.operate(() => (act(controlOf()), ['ok'])) ?? [CUT_SHORT];
    },
  },
};
