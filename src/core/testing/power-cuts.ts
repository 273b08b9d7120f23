// Cutting the power, and judging what is left by a model that shares no code with the host's own checks.

import { checkSet } from '../bcache/image/fsck.ts';
import { SetImage } from '../bcache/image/set-image.ts';
import { contentsOf } from './scenarios.ts';

/** For each sector of each volume, the values that it may hold after a cut. */
export class Ledger {
  constructor(simulation) {
    this.allowed = simulation.stack.volumes.map(({ volume }) =>
      Array.from({ length: volume.sizeSectors }, () => [0]),
    );
    this.unflushed = this.allowed.map(() => new Set());
  }

  copy() {
    const copy = Object.create(Ledger.prototype);
    return Object.assign(copy, {
      allowed: this.allowed.map((sectors) => sectors.slice()),
      unflushed: this.unflushed.map((set) => new Set(set)),
    });
  }

  /** Takes one step, and notes the request that it issues, if any. */
  step(simulation) {
    const { host } = simulation.state;
    const { next, counters, waiting } = host;
    const [writes, outage] = [counters.writes, simulation.state.outage];
    simulation.step();
    if (waiting || !next || (host.next === next && !host.waiting)) return;
    const [allowed, unflushed] = [this.allowed[next.volume], this.unflushed[next.volume]];
    if (next.operation === 'flush' && simulation.state.outage === outage) {
      for (const sector of unflushed) allowed[sector] = allowed[sector].slice(-1);
      unflushed.clear();
    }
    for (
      let sector = next.sector;
      next.operation !== 'read' && sector < next.sector + next.sectors;
      sector++
    ) {
      allowed[sector] = [...allowed[sector], next.operation === 'write' ? writes + 1 : 0];
      unflushed.add(sector);
    }
  }

  /** A later flush says nothing about writes from before the cut. */
  noteCut() {
    for (const set of this.unflushed) set.clear();
  }

  judge(what, index, image) {
    const contents = contentsOf(image);
    const wrong = contents.findIndex((value, sector) => !this.allowed[index][sector].includes(value));
    if (wrong >= 0)
      throw new Error(
        `${what}: sector ${wrong} of volume ${index} holds ${contents[wrong]}, and may hold ${this.allowed[index][wrong]}`,
      );
  }

  /** The images as they are, through the offline reader and fsck. */
  judgeImages({ stack }) {
    const set = new SetImage(stack.ssd);
    const { faults } = checkSet(set, stack.disks);
    if (faults.length > 0) throw new Error(`fsck: ${faults[0]}`);
    stack.volumes.forEach(({ name }, i) => this.judge('the images', i, set.volumeNamed(name, stack.disks)));
  }

  judgeRecovered({ stack, state }) {
    if (!stack.bcache.set.isRunning) throw new Error(`recovery failed: ${stack.bcache.state.set.failure}`);
    if (state.outage.survival.flushedLost > 0 || state.host.mismatches > 0)
      throw new Error('the host’s own check found a fault');
    stack.volumes.forEach(({ volume }, i) => this.judge('after recovery', i, volume));
  }
}
