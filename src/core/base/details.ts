// Finer reports than events. They are too many or too dear for a run that is merely watched, so only the
// debugger asks for them. Addresses and sizes are in sectors.

export interface Candidate {
  id: number;
  /** NaN if the policy gave none. */
  score: number;
  parts: Record<string, number>;
  /** What the policy could see of it. */
  facts: Record<string, number>;
}

export interface Choice {
  kind: 'bucket' | 'band';
  policy: string;
  victims: number[];
  candidates: Candidate[];
  excluded: { obstacle: string; ids: number[] }[];
}

/** The hooks whose decisions are reported as a `Decided`. Those of replace and clean are reported as a `Choice`. */
export type DecidingHook = 'writeback' | 'admit' | 'steer' | 'place' | 'merge' | 'schedule';

/** Why a decision went as it did. Its ids are bands, or for schedule places in the queue. */
export interface Grounds extends Omit<Choice, 'kind' | 'policy'> {
  /** What the policy could see, apart from the candidates. A hook that returns its answer has no candidates. */
  facts: Record<string, number | string>;
  /** What such a hook gave to `explain`. */
  parts: Record<string, number>;
}

export interface Decided {
  hook: DecidingHook;
  /** "Your policy", or the name of the built-in one. */
  policy: string;
  /** What was decided, as a phrase such as "band 12". Two runs have decided alike if these are equal. */
  answer: string;
  /** The data that it was about. For bcache's hooks these are a volume's sectors, and for a drive's hooks the disk's own. */
  ranges: { sector: number; sectors: number }[];
  volume?: number;
  /** For writeback: the bands that it took data of, as the policy numbers them. For schedule: the command's place in the queue. */
  taken?: number[];
  /** Only while the listener wants reasons. */
  grounds?: Grounds;
}

/** What the head, or an SSD, spends time on. */
export type Motion = 'queue' | 'seek' | 'rotation' | 'transfer' | 'latency' | 'firmware';

/** The rest is what a command spends time on in a drive, whatever the head does meanwhile. */
export type Wait =
  Motion | 'command' | 'drive-queue' | 'cache-room' | 'memory' | 'read-ahead' | 'flush' | 'cleaning';

export type Detail = { disk?: number } & (
  | ({ type: 'choice' } & Choice)
  /** For place there is one only while reasons are wanted, since `placed` has the answer. */
  | ({ type: 'decided' } & Decided)
  /** One command of a device: from `startUs`, each kind of wait until its time. Without a disk it is the SSD's. */
  | { type: 'access'; sector: number; sectors: number; startUs: number; waits: [Wait, number][] }
  /** The details from here to the next of these are about the queued command with that ticket, if there is one. */
  | { type: 'serving'; ticket: object | null }
  /** A key of a host's write has gone into the journal and a leaf. The bucket is −1 if it only hides older data. */
  | { type: 'indexed'; sectors: number; bucket: number; gen: number; journalSeq: number; leaf: number }
  | { type: 'placed'; block: number; stream: number; byCleaner: boolean }
);

export interface DetailListener {
  /** Whether choices are reported, which takes time for each candidate. */
  readonly wantsReasons: boolean;
  note(detail: Detail): void;
}

/** A command has had to wait for so long while the disk cleaned. */
export function noteCleaning(
  { detailListener }: { detailListener: DetailListener | undefined },
  startUs: number,
  endUs: number,
): void {
  detailListener?.note({ type: 'access', sector: 0, sectors: 0, startUs, waits: [['cleaning', endUs]] });
}
