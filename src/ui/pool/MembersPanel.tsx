import type { ReactElement } from 'react';
import { formatBytes, formatSectors } from '../../core/base/units.ts';
import type { MemberView } from '../../worker/pool/view.ts';
import { Canvas } from '../shared/Canvas.tsx';
import { itemAt } from '../shared/grid.ts';
import { Legend } from '../shared/Legend.tsx';
import { Panel } from '../shared/Panel.tsx';
import { ShadePicker } from '../shared/ShadePicker.tsx';
import { useShading } from '../shared/shading.ts';
import { useIsPlain } from '../shared/wished-picture.ts';
import { execute, select } from '../store/actions.ts';
import { useRun, useSystemView } from '../store/store.ts';
import { drawMember, MEMBER_LEGEND } from './draw-member.ts';
import { memberTable } from './member-table.ts';
import './pool.css';

export function kindText({ kind, bytes }: MemberView): string {
  return `${formatBytes(bytes)} ${kind === 'ssd' ? 'SSD' : kind}`;
}

function MemberRow({ member, lit }: { member: MemberView; lit: number[] | null }): ReactElement {
  const { index, name, label, status, cells, sectors } = member;
  const { shading } = useShading('band');
  const isPlain = useIsPlain();
  return (
    <div className="member">
      <div>
        <p className="wrapping">
          <strong>{name}</strong>
          {!isPlain && `, group ${label}`}{' '}
          {status !== 'working' && <strong className="error">{status}</strong>}
        </p>
        <p className="wrapping muted">{kindText(member)}</p>
        <p className="wrapping muted">{formatSectors(sectors.user)} of replicas</p>
      </div>
      <Canvas
        label={`The buckets of ${name}`}
        table={() => {
          const table = memberTable(member, (band) => select({ kind: 'band', disk: index, band }));
          return shading?.addedTo(table, cells, index) ?? table;
        }}
        draw={(surface) => drawMember(surface, member, lit, shading)}
        describe={(point) => {
          const bucket = itemAt(point, cells);
          return bucket === null ? '' : `Bucket ${bucket}${shading?.describe(bucket, index) ?? ''}`;
        }}
        onPick={(point) => {
          const band = itemAt(point, cells);
          select(band === null ? null : { kind: 'band', disk: index, band });
        }}
      />
    </div>
  );
}

export function MembersPanel(): ReactElement | null {
  const pool = useSystemView('pool');
  const copies = useRun(({ frame }) => frame.inspection?.lit.copies);
  const isPlaying = useRun(({ frame }) => frame.playing);
  const awaitsRecovery = useRun(({ frame }) => frame.figures.awaitsRecovery);
  const { shading } = useShading('band');
  const isPlain = useIsPlain();
  if (!pool) return null;
  const { scrub, failure } = pool;
  // Until recovery has read the btrees, every bucket would look free.
  const members = awaitsRecovery && pool.trees.every(({ keys }) => keys === 0) ? [] : pool.members;
  const isCoarse = members.some(({ cells }) => cells.perCell > 1);
  return (
    <Panel
      title="Members"
      className="members"
      caption={`${isCoarse ? 'A cell stands for one bucket or several' : 'Each cell is a bucket'}, and on a disk a bucket is a band`}
      narration={failure && `The pool has stopped: ${failure}`}
      controls={
        <>
          <ShadePicker label="Colour the buckets by" />
          {!isPlain && (
            <button
              className="small"
              disabled={scrub !== null}
              title="Check every copy: while the run plays, or else at once"
              onClick={() => void execute(isPlaying ? 'scrub background' : 'scrub')}
            >
              {scrub === null ? 'Scrub' : `Scrubbing, ${Math.floor(100 * scrub)}%`}
            </button>
          )}
        </>
      }
    >
      {members.length === 0 && (
        <p className="fill muted">
          The power was cut. Nothing is known until recovery has read the members’ btrees.
        </p>
      )}
      {members.map((member) => (
        <MemberRow
          key={member.index}
          member={member}
          lit={copies?.flatMap(([index, bucket]) => (index === member.index ? bucket : [])) ?? null}
        />
      ))}
      <Legend
        items={shading ? [...shading.legend, ...MEMBER_LEGEND.filter(({ shape }) => shape)] : MEMBER_LEGEND}
      />
    </Panel>
  );
}
