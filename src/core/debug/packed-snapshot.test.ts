import { expect, test } from 'vitest';
import { createExtentMap, putExtent, visitExtents } from '../base/extent-map.ts';
import { packBlobs, unpackBlobs } from './packed-blobs.ts';
import { packSnapshot, unpackSnapshot } from './packed-snapshot.ts';

function mapOf(extents, longest) {
  const map = createExtentMap(0);
  for (const extent of extents) putExtent(map, ...extent);
  return Object.assign(map, { longest });
}

function contentsOf(map) {
  const extents = [];
  visitExtents(map, -Infinity, Infinity, (...extent) => void extents.push(extent));
  return { extents, longest: map.longest, size: map.size };
}

test.each([
  ['neighbours that could merge', Array.from({ length: 300 }, (_, i) => [8 * i, 8 * i + 8, -5, 1]), 1],
  ['a fraction', [[0, 8, 0, 0.5]], 0],
  ['a huge field', [[0, 8, 2 ** 60, 1]], 0],
  ['a negative start', [[-8, 8, 0, 1]], 0],
])('a map with %s comes back as it was, each time', (_name, extents, packedMaps) => {
  const map = mapOf(extents, 64);
  const before = contentsOf(map);
  const packed = packSnapshot({ state: { nodes: new Map([[1, { map }]]), same: [map] }, stores: new Map() });
  expect(packed.maps).toHaveLength(packedMaps);
  expect(contentsOf(map)).toEqual(before);
  for (let time = 0; time < 2; time++) {
    const { state } = unpackSnapshot(packed);
    expect(contentsOf(state.same[0])).toEqual(before);
    expect(state.nodes.get(1).map).toBe(state.same[0]);
    putExtent(state.same[0], 0, 100, 0, 9);
  }
});

test('padded blobs are copied without their padding, and full ones are shared', () => {
  const blobOf = (length, content) => new Uint8Array(length).fill(7, 0, content);
  const blobs = [blobOf(512, 40), blobOf(4096, 4096), blobOf(512, 0), blobOf(1 << 16, 1), blobOf(512, 512)];
  const packed = packBlobs(blobs);
  expect([packed.contents.length, packed.shared.length]).toEqual([552, 2]);
  expect(unpackBlobs(packed)).toEqual(blobs);
  expect(unpackBlobs(packed)[1]).toBe(blobs[1]);
});
