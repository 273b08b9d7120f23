// The thing that the user has selected in a panel.

/** What can be selected, by kind. A system adds kinds of its own to this interface, from its own folder. */
export interface Selectable {
  bucket: { bucket: number };
  band: { disk: number; band: number };
  file: { path: string };
  sector: { volume: number; sector: number };
}

export type Selection = { [Kind in keyof Selectable]: { kind: Kind } & Selectable[Kind] }[keyof Selectable];
