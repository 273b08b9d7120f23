// A workload as a fio iolog, to be replayed on real hardware.

import { InputError, quote } from '../base/errors.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import type { Io } from './workload.ts';

const ACTIONS = { read: 'read', write: 'write', discard: 'trim', flush: 'sync' };
/** fio reads a name of at most so many bytes. */
const LONGEST_NAME = 255;
const LINES_IN_A_PIECE = 8192;

export interface IologOptions {
  /**
   * Version 3 has timestamps, and needs fio 3.31 or later. Version 2 is written without its waits: they are
   * documented as microseconds since the last, but fio 3.33 takes them as milliseconds since the start.
   */
  version: 2 | 3;
  /** A file or device for each volume. */
  targets: string[];
}

/** Plain files, so that replaying a log as it is can never overwrite a disk. */
export function defaultTargets(volumes: number): string[] {
  return Array.from({ length: volumes }, (_, i) => `volume${i}.img`);
}

export function checkTargets(targets: string[], volumes: number): void {
  if (targets.length !== volumes)
    throw new InputError(
      `the workload needs a target for each of its volumes, ${volumes}, and has ${targets.length}`,
    );
  const bad = targets.find(
    (name, i) => !/^\S+$/.test(name) || name.length > LONGEST_NAME || targets.indexOf(name) < i,
  );
  if (bad !== undefined)
    throw new InputError(
      `${quote(bad)} cannot be a target: each is a different name of up to ${LONGEST_NAME} characters, with no space`,
    );
}

/** The log, in pieces. An I/O's time is its timestamp, or the sum of the pauses before it. */
export function* iologPieces(ios: Iterable<Io>, { version, targets }: IologOptions): Generator<string> {
  let timeUs = 0;
  const stamp = (): string => (version === 3 ? `${Math.round(timeUs)} ` : '');
  const forAll = (action: string): string[] => targets.map((target) => `${stamp()}${target} ${action}\n`);
  let lines = [`fio version ${version} iolog\n`, ...forAll('add'), ...forAll('open')];
  for (const { operation, volume, sector, sectors, notBeforeUs, pauseUs } of ios) {
    timeUs = Math.max(timeUs + pauseUs, notBeforeUs);
    if (sectors === 0 && operation !== 'flush') continue; // fio would take it for an error
    lines.push(
      `${stamp()}${targets[volume]} ${ACTIONS[operation]} ${sector * SECTOR_BYTES} ${sectors * SECTOR_BYTES}\n`,
    );
    if (lines.length < LINES_IN_A_PIECE) continue;
    yield lines.join('');
    lines = [];
  }
  yield [...lines, ...forAll('close')].join('');
}
