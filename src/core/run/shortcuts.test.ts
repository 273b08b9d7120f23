// The fast ways of doing a thing, against the plain ways that they stand in for.

import { expect, test } from 'vitest';
import { BandRewriter } from '../disk/layers/band-rewriter.ts';
import { presetScenario } from '../scenario/presets.ts';
import { applyChanges } from '../scenario/settings.ts';
import { Simulation } from './simulation.ts';
import { stateHash } from './state-hash.ts';

function play(preset, changes, prepare = () => {}) {
  const simulation = Simulation.create(applyChanges(presetScenario(preset), changes));
  const events = [];
  simulation.listen(
    ({ timeUs, event }) => event.type !== 'request-done' && events.push(JSON.stringify([timeUs, event])),
  );
  prepare(simulation);
  simulation.run();
  const { usedSectors, writePointer } = simulation.stack.disks[0].platter.state;
  return { hash: stateHash(simulation), events: events.join('\n'), usedSectors, writePointer };
}

test.each(['persistent-cache', 'set-associative', 'in-place'])(
  'a band rewritten at once is as one rewritten through the buffer: %s',
  (layer) => {
    const changes = {
      'disk.layer': layer,
      'disk.band_size': '1M',
      'disk.cleaning_stretch': '0',
      'disk.cache_size': '4M',
      'volume.size': '16M',
      'workload.read_percent': '20',
      'workload.request_size': '4k',
      'workload.requests': layer === 'in-place' ? '600' : '4000',
    };
    const atOnce = play('smr-drive-managed', changes);
    const { canSkipBuffer } = Object.getOwnPropertyDescriptors(BandRewriter.prototype);
    let refused = 0;
    BandRewriter.prototype.canSkipBuffer = () => (refused++, false);
    try {
      expect(play('smr-drive-managed', changes)).toEqual(atOnce);
    } finally {
      Object.defineProperties(BandRewriter.prototype, { canSkipBuffer });
    }
    expect(refused).toBeGreaterThan(20);
  },
);

test.each(['single', 'sepbit'])(
  'the greedy cleaner’s heap takes the bands that a search takes: %s',
  (placement) => {
    const changes = {
      'volume.size': '8M',
      'disk.band_size': '64k',
      'disk.placement': placement,
      'workload.requests': '8000',
    };
    const searched = play(
      'smr-log',
      changes,
      ({ world }) => (world.detailListener = { wantsReasons: true, note() {} }),
    );
    expect(searched.events.split('band-reclaimed').length).toBeGreaterThan(500);
    expect(play('smr-log', changes)).toEqual(searched);
  },
);
