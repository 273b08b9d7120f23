// Zones and the emulator's bands.

import { InputError } from '../base/errors.ts';
import { CUT_SHORT } from '../base/power.ts';
import { formatDuration } from '../base/units.ts';
import { BAND_ACTIONS, type BandControl, type OnEmptied } from '../disk/disk.ts';
import { timeOf } from '../media/completion.ts';
import { Simulation } from '../run/simulation.ts';
import { zonesOfVolume } from '../run/zone-append.ts';
import type { ConsoleCommand } from '../system/command.ts';
import { MOST_SECTORS } from './io-commands.ts';

function append(simulation: Simulation, volume: number, zone: number, sectors: number): string[] {
  const sector = zone * zonesOfVolume(simulation.stack, volume).plan.zoneSectors;
  const issued = simulation.perform({ operation: 'write', volume, sector, sectors, zone });
  if (!issued) return [CUT_SHORT];
  const { request, startUs, error } = issued;
  if (error) throw new InputError(error);
  const { writes } = simulation.state.host.counters;
  return [
    `ok: write ${writes} landed at sector ${request.sector} (${formatDuration(timeOf(request.endUs) - startUs)})`,
  ];
}

export const ZONE_COMMANDS: Record<string, ConsoleCommand<Simulation>> = {
  zone: {
    usage:
      'zone report | append N COUNT | open|close|finish|reset N|all | read-only|offline N | pointer N BLOCK',
    help: 'list the zones or bands, append to one, change one, make one fail, or set an emulated band’s write pointer',
    isPassive: (line) => /^\s*zone\s+report/i.test(line),
    parse(words, { simulation, volume }) {
      const action = words.oneOf('the action', ['report', 'append', ...BAND_ACTIONS, 'pointer']);
      const controlOf = (): BandControl => {
        const control = simulation.stack.disks.at(volume)?.control;
        if (!control)
          throw new InputError('this disk shows no zones; try the scenario smr-host-managed or smr-emulator');
        return control;
      };
      if (action === 'report') return () => controlOf().report();
      if (action === 'append') {
        const [zone, sectors] = [words.number('N'), words.number('COUNT', 1)];
        if (sectors > MOST_SECTORS) throw new InputError(`COUNT may be at most ${MOST_SECTORS}`);
        return () => append(simulation, volume, zone, sectors);
      }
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
