import { describe, expect, test } from 'vitest';
import { stampRun } from '../../media/payload.ts';
import { SectorStore } from '../../media/sector-store.ts';
import { dice, writeNumbers } from '../../testing/scenarios.ts';
import { Geometry } from './geometry.ts';
import { createPlatterState, Platter } from './platter.ts';

function platterOf(trackSectors, capacitySectors) {
  const geometry = new Geometry({
    outerBandSectors: 5 * trackSectors,
    outerTrackSectors: trackSectors,
    innerTrackSectors: trackSectors,
    reservedBands: 0,
    capacitySectors,
  });
  const surface = { geometry, isShingled: (band) => band > 0, overlapTracks: 2 };
  return new Platter(
    createPlatterState(geometry),
    new SectorStore(),
    surface,
    {
      rpm: 6000,
      seek_min: 1000,
      seek_max: 20000,
      band_skew: 0,
      free_appends: false,
    },
    { power: { deviceWrites: 0, cutAfterWrites: Infinity } },
  );
}

describe('shingles', () => {
  function lostAfterRewriting(sector, sectors) {
    const platter = platterOf(8, 120);
    platter.write(0, 0, [stampRun(0, 120, 1)]);
    platter.write(0, sector, [stampRun(sector, sectors, 2)]);
    return writeNumbers(platter.store.read(0, 120), 0).flatMap((number, at) => (number < 0 ? at : []));
  }

  test('a write destroys the same stretch of the next two tracks', () =>
    expect(lostAfterRewriting(42, 2)).toEqual([50, 51, 58, 59]));
  test('the damage ends with the band', () => expect(lostAfterRewriting(66, 1)).toEqual([74]));
  test('writing on to the end of the band destroys nothing', () =>
    expect(lostAfterRewriting(50, 30)).toEqual([]));
  test('an unshingled band takes no damage', () => expect(lostAfterRewriting(2, 2)).toEqual([]));
});

describe('timing', () => {
  test('sequential transfer takes one rotation a track', () => {
    const platter = platterOf(2048, 1e6);
    let timeUs = 0;
    for (let sector = 0; sector < 20480; sector += 256) timeUs = platter.read(timeUs, sector, 256, []);
    expect(timeUs).toBeCloseTo(100_000);
  });

  test('reading a sector again takes one rotation', () => {
    const platter = platterOf(2048, 1e6);
    const first = platter.read(0, 5000, 8, []);
    expect(platter.read(first, 5000, 8, []) - first).toBeCloseTo(10_000);
  });

  test('a random read takes the mean seek and half a rotation', () => {
    const platter = platterOf(2048, 1e9);
    const below = dice(1);
    let timeUs = 0;
    for (let i = 0; i < 20000; i++) timeUs = platter.read(timeUs, below(1e9), 1, []);
    // The mean root of the distance between two uniform points is 8/15.
    expect(timeUs / 20000 / (1000 + (19000 * 8) / 15 + 5000)).toBeCloseTo(1, 1);
  });
});

test('inner bands are smaller, and every sector lies in the band that says so', () => {
  const geometry = new Geometry({
    outerBandSectors: 20 * 3712,
    outerTrackSectors: 3712,
    innerTrackSectors: 1928,
    reservedBands: 5,
    capacitySectors: 1e8,
  });
  expect([0, geometry.bands - 1].map((band) => geometry.trackSectors(band))).toEqual([3712, 1928]);
  expect(geometry.sectors - geometry.bandStart(5)).toBeGreaterThanOrEqual(1e8);
  for (let band = 0; band < geometry.bands; band++) {
    expect([
      geometry.bandOf(geometry.bandStart(band)),
      geometry.bandOf(geometry.bandStart(band + 1) - 1),
    ]).toEqual([band, band]);
  }
});
