// The terms that the page explains: those that the systems share, and each system's own.

import { PAGE_SYSTEMS } from '../systems.ts';
import type { Glossary } from './Glossed.tsx';

const SHARED_TERMS: Glossary = {
  band: 'A group of shingled tracks between two guard gaps. It is written in order, and emptied whole.',
  btree: 'The sorted index that says where each piece of data is.',
  bucket: 'A part of a device that is written in order, and emptied whole.',
  cleaner: 'What frees a band, by copying its live data elsewhere.',
  dirty: 'Of data: newer than the copy at its home, so it must not be dropped.',
  discard: 'A command that tells a device that some data is no longer needed.',
  'drive-managed': 'A shingled disk whose firmware hides the bands, and takes any write.',
  extent: 'A run of sectors that follow one another, with pointers to their copies.',
  flush: 'A command that ends only when all earlier writes would survive a power cut.',
  generation: 'A bucket’s count of reuses. A key is valid only while it has the same number.',
  'host-managed': 'A shingled disk that shows its bands as zones, and refuses unsafe writes.',
  journal: 'A log of recent changes, which is replayed after a power cut.',
  leaf: 'A btree node at the bottom, whose keys point to data.',
  'persistent cache':
    'Bands in which a drive-managed disk keeps writes until it merges them into their own bands.',
  sector: '512 bytes: the unit of addresses.',
  SMR: 'Shingled magnetic recording: tracks that overlap like roof tiles.',
  stale: 'Out of date: a key whose bucket has been reused, or a copy that missed a write.',
  'write amplification': 'The bytes that reach the medium for each byte that was sent to it.',
  'write pointer': 'The place in a band where the next write must start.',
  zone: 'A band as the host sees it, with a write pointer and a condition.',
};

export const GLOSSARY: Glossary = Object.fromEntries(
  [SHARED_TERMS, ...PAGE_SYSTEMS.map(({ glossary }) => glossary ?? {})]
    .flatMap((terms) => Object.entries(terms))
    .sort(([a], [b]) => a.localeCompare(b, 'en')),
);
