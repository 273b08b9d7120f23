/** The panels that a lesson or an embedding page can ask for. Files and links hold these names. */
export const PANEL_NAMES = [
  'workload',
  'buckets',
  'btree',
  'journal',
  'files',
  'buffer-cache',
  'copies',
  'members',
  'tiers',
  'platter',
  'bands',
  'tracks',
  'charts',
  'inspector',
  'recovery',
  'events',
] as const;
export type PanelName = (typeof PANEL_NAMES)[number];
