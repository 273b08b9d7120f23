// What the user can do to the platter by hand. Each is a console command, so the run can be rewound past it.

import { InputError } from '../../core/base/errors.ts';
import { clamp, roundUp, SECTOR_BYTES } from '../../core/base/units.ts';
import { Timeline } from '../../core/debug/timeline.ts';
import type { Disk } from '../../core/disk/disk.ts';
import { frontOf, showsBands } from '../../core/disk/settings.ts';
import { presetScenario } from '../../core/scenario/presets.ts';
import { applyChanges } from '../../core/scenario/settings.ts';
import { NO_SOURCES, startRun } from '../projects/new-run.ts';
import type { ProjectService } from '../projects/project-service.ts';
import type { RunInfo } from '../projects/run-info.ts';
import { TOY_PRESET, TOYS, type Toy } from './toys.ts';

const SPOTS_PER_TRACK = 96;
const BLOCK_SECTORS = 8;

export interface Poke {
  operation: 'read' | 'write';
  drive: number;
  /** In tracks from the rim. */
  at: number;
  /** The time that the page shows. A drive that is idle waits until its platter stands as it does there. */
  shownUs?: number;
}

/** The platter sector at a place. Tracks only grow with sectors, so it is found by halving. */
function sectorAt({ platter: { geometry } }: Disk, at: number): number {
  let [low, high] = [0, geometry.sectors - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (geometry.trackOf(middle) <= at) low = middle;
    else high = middle - 1;
  }
  return low;
}

export class PlatterService {
  constructor(private readonly projects: ProjectService) {}

  async openToy(name: Toy): Promise<RunInfo> {
    const { changes, commands } = TOYS[name];
    const run = await startRun(applyChanges(presetScenario('smr-caveat-scriptor'), changes), NO_SOURCES);
    const timeline = new Timeline(run.simulation);
    for (const command of commands) timeline.act({ command, volume: 0 });
    return this.projects.create(
      { ...run, story: timeline.story, waits: true, isTemporary: true },
      'A small disk',
      TOY_PRESET,
    );
  }

  /** Reads or writes as little as can be seen, and follows a write to the platter. `moment` is where the run then stands. */
  poke(poke: Poke): { refusal: string | null; moment: number } {
    return { refusal: this.refusalOf(poke), moment: this.projects.current.run.timeline.head.moment };
  }

  private refusalOf({ operation, drive, at, shownUs }: Poke): string | null {
    const { run } = this.projects.current;
    const { stack, state, world } = run.simulation;
    const disk = stack.disks.at(drive);
    if (!disk || !stack.areVolumesDisks) throw new InputError('The host does not address this disk itself.');
    const { geometry, head } = disk.platter;
    const place = sectorAt(disk, at);
    const band = geometry.bandOf(place);
    if (disk.roleOf(band) !== 'data')
      return 'The drive keeps this band for itself. Choose one that is further in.';

    const settings = state.scenario.disk;
    const trackSectors = geometry.trackSectors(band);
    const isLog = frontOf(settings) === 'log';
    const visible =
      trackSectors <= SPOTS_PER_TRACK && !isLog ? 2 : roundUp(trackSectors / SPOTS_PER_TRACK, BLOCK_SECTORS);
    const sectors = Math.min(
      disk.sizeSectors,
      roundUp(visible, showsBands(settings) ? settings.block_size / SECTOR_BYTES : 1),
    );
    // In a log a place has no address of its own, so it stands for the nearest data in its band.
    const distance = ([start]: number[]): number => Math.abs(disk.homeOf(start) - place);
    const wanted = isLog
      ? (disk
          .hostRangesOf(band)
          .sort((a, b) => distance(a) - distance(b))
          .at(0)?.[0] ?? 0)
      : place - disk.homeOf(0);
    const sector = clamp(wanted - (wanted % sectors), 0, disk.sizeSectors - sectors);

    const idleUs = (shownUs ?? 0) - Math.max(world.clock.nowUs, head.state.busyUntilUs);
    const lines = [
      ...(idleUs >= 1 ? [`wait ${Math.round(idleUs % head.rotationUs)}us`] : []),
      `${operation} ${sector} ${sectors}`,
      ...(operation === 'write' && settings.write_cache_size > 0 ? ['flush'] : []),
    ];
    for (const line of lines) {
      const [answer] = run.execute(line, drive);
      if (answer.startsWith('error: ')) return `The ${operation} failed: ${answer.slice('error: '.length)}.`;
    }
    return null;
  }
}
