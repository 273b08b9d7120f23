// The smallest storage system: a RAM disk with one setting and one command. docs/architecture.md uses it as its example.

import { SECOND } from '../base/units.ts';
import { duration, SWITCH } from '../system/field.ts';
import { Stack } from '../system/stack.ts';
import { traitsOfDisks } from '../system/traits.ts';

class RamStack extends Stack {
  system = 'ram';

  constructor(plan, saved) {
    super();
    const state = (this.state = saved ?? { accesses: 0 });
    const store = (this.store = plan.store('ram'));
    const volume = {
      sizeSectors: plan.volumeSectors,
      peek: (sector, sectors, into) => store.read(sector, sectors, into),
      serve(request, nowUs) {
        const { operation, sector, sectors, data } = request;
        if (operation === 'read') store.read(sector, sectors, data);
        if (operation === 'write') store.write(sector, data);
        if (operation === 'discard') store.erase(sector, sectors);
        state.accesses++;
        request.endUs = nowUs + plan.scenario.ram.latency;
        return true;
      },
    };
    this.volumes = [{ name: 'ram0', volume }];
  }

  wipe() {
    this.store.erase(0, this.volumes[0].volume.sizeSectors);
  }

  losePower() {
    this.wipe();
    return 0;
  }

  counters() {
    return { ...this.state };
  }

  report(now, then) {
    return { accesses: now.accesses - then.accesses };
  }

  exports() {
    return { files: [], warnings: [], commands: [] };
  }
}

export const RAM_DISK = {
  name: 'ram',
  title: 'RAM disk',
  section: {
    name: 'ram',
    fields: {
      enabled: { ...SWITCH, default: false, help: 'Keep the volume in memory.' },
      latency: { ...duration(1, SECOND), default: 1, help: 'How long every request takes.' },
    },
  },
  presets: [{ name: 'ram-disk', title: 'A RAM disk', changes: {}, speed: 1 }],
  traits: (scenario) => ({ ...traitsOfDisks(scenario), disks: [] }),
  planVolumes: (_, wanted) => ({ ...wanted, count: 1 }),
  rules: () => [],
  build: (plan, saved) => new RamStack(plan, saved),
  migrations: [],
  commands: {
    wipe: {
      usage: 'wipe',
      help: 'forget all that was written',
      parse:
        (_words, { simulation }) =>
        () => (simulation.operate(() => simulation.stack.wipe()), ['ok']),
    },
  },
  topics: {},
  reportLines: ({ accesses }) => [['RAM disk', `${accesses} accesses`]],
};
