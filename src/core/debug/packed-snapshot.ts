// A snapshot as history keeps it. The extent maps in its state, such as the btree's leaves, are packed like
// those of the stores. The smaller a snapshot is, the more fit the budget, and the less a seek has to replay.

import { createExtentMap, visitExtents, type ExtentMap } from '../base/extent-map.ts';
import { copyOf } from '../base/plain-data.ts';
import { packExtents, unpackExtents } from '../media/packed-extents.ts';
import type { StoreSnapshot } from '../media/sector-store.ts';
import type { SimulationState, Snapshot } from '../run/state.ts';
import { packBlobs, unpackBlobs, type PackedBlobs } from './packed-blobs.ts';

/** 2^50. Twice the distance between two such numbers is still exact. */
const LARGEST_FIELD = 0x4_0000_0000_0000;

export interface PackedSnapshot {
  state: SimulationState;
  stores: [name: string, store: Omit<StoreSnapshot, 'long'> & { long: PackedBlobs }][];
  /** The maps within `state` that were emptied, and the contents of each. */
  maps: ExtentMap[];
  contents: Uint8Array[];
}

function isExtentMap(data: object): data is ExtentMap {
  return 'pages' in data && 'counts' in data && 'ends' in data && 'longest' in data;
}

function canBePacked(map: ExtentMap): boolean {
  const fits = (field: number): boolean => Number.isInteger(field) && Math.abs(field) <= LARGEST_FIELD;
  return !visitExtents(
    map,
    -Infinity,
    Infinity,
    (start, end, shift, tag) => start < 0 || !(fits(start) && fits(end) && fits(shift) && fits(tag)),
  );
}

function findMaps(data: unknown, found: Set<ExtentMap>): Set<ExtentMap> {
  if (typeof data !== 'object' || data === null || ArrayBuffer.isView(data)) return found;
  if (isExtentMap(data)) return found.add(data);
  for (const member of data instanceof Map ? data.values() : Object.values(data)) findMaps(member, found);
  return found;
}

/** The snapshot's state may be a run's own, and is left as it was. */
export function packSnapshot(snapshot: Snapshot): PackedSnapshot {
  const own = [...findMaps(snapshot.state, new Set())].filter((map) => map.size > 0 && canBePacked(map));
  const contents = own.map(packExtents);
  // The maps are most of the state, so they are empty while it is copied.
  const held = own.map((map) => ({ ...map }));
  for (const map of own) Object.assign(map, createExtentMap(map.longest));
  const { state, maps } = copyOf({ state: snapshot.state, maps: own });
  own.forEach((map, i) => Object.assign(map, held[i]));
  const stores: PackedSnapshot['stores'] = [...snapshot.stores].map(([name, store]) => [
    name,
    { ...store, long: packBlobs(store.long) },
  ]);
  return { state, stores, maps, contents };
}

export function unpackSnapshot(packed: PackedSnapshot): Snapshot {
  // Copied together, the maps stay parts of the state.
  const { state, maps } = copyOf({ state: packed.state, maps: packed.maps });
  maps.forEach((map, i) => Object.assign(map, unpackExtents(packed.contents[i], map.longest)));
  return {
    state,
    stores: new Map(
      packed.stores.map(([name, store]) => [name, { ...store, long: unpackBlobs(store.long) }]),
    ),
  };
}
