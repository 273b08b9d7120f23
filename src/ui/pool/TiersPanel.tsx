// What has flowed between the host and the two tiers. A line is as thick as its share of the largest flow.

import type { ReactElement } from 'react';
import { formatSectors } from '../../core/base/units.ts';
import type { MemberView } from '../../worker/pool/view.ts';
import { Meter } from '../shared/Meter.tsx';
import { css, type Colour } from '../shared/palette.ts';
import { Panel } from '../shared/Panel.tsx';
import { useRun, useSystemView } from '../store/store.ts';

const BOX = { width: 98, height: 76 };
const [HOST_X, UPPER_X, LOWER_X] = [0, 150, 362];

interface Flow {
  label: string;
  sectors: number;
  colour: Colour;
  from: number;
  to: number;
  y: number;
}

function Arrow({
  flow: { label, sectors, colour, from, to, y },
  most,
}: {
  flow: Flow;
  most: number;
}): ReactElement {
  const [half, tip] = [0.5 + (4 * sectors) / most, to > from ? 9 : -9];
  return (
    <g>
      <path
        d={`M${from},${y - half}H${to - tip}v-3L${to},${y}L${to - tip},${y + half + 3}v-3H${from}z`}
        fill={css(sectors > 0 ? colour : 'line')}
      />
      <text x={(from + to) / 2} y={y - 8} textAnchor="middle">
        <tspan className="muted">{label}</tspan> {formatSectors(sectors)}
      </text>
    </g>
  );
}

function total(members: MemberView[], of: keyof MemberView['written']): number {
  return members.reduce((sum, { written }) => sum + written[of], 0);
}

function Tier({ x, height, members }: { x: number; height: number; members: MemberView[] }): ReactElement {
  const lines = (['copygc', 'repair'] as const).filter((flow) => total(members, flow) > 0);
  return (
    <g transform={`translate(${x + BOX.width / 2})`} textAnchor="middle">
      <rect
        x={-BOX.width / 2}
        width={BOX.width}
        height={height}
        rx={6}
        fill={css('inset')}
        stroke={css('line')}
      />
      <text y={18} className="name">
        {[...new Set(members.map(({ label }) => label))].join(', ').slice(0, 13)}
      </text>
      {lines.map((flow, i) => (
        <text key={flow} y={40 + 18 * i} className="small">
          <tspan className="muted">{flow}</tspan> {formatSectors(total(members, flow))}
        </text>
      ))}
    </g>
  );
}

export function TiersPanel(): ReactElement | null {
  const pool = useSystemView('pool');
  const awaitsRecovery = useRun(({ frame }) => frame.figures.awaitsRecovery);
  if (!pool) return null;
  if (awaitsRecovery)
    return (
      <Panel title="Tiers" className="tiers">
        <p className="fill muted">
          The data is still on the members. How much each holds will be known when recovery has ended.
        </p>
      </Panel>
    );
  const { members, storedSectors, capacitySectors } = pool;
  const hasTiers = new Set(members.map(({ isInBackground }) => isInBackground)).size > 1;
  const [upper, lower] = [false, true].map((side) =>
    members.filter(({ isInBackground }) => (isInBackground || !hasTiers) === side),
  );
  const [host, left, right] = [HOST_X + 48, UPPER_X, UPPER_X + BOX.width];
  const flows: Flow[] = [
    ...(hasTiers
      ? ([
          { label: 'writes', sectors: total(upper, 'user'), colour: 'dirty', from: host, to: left, y: 24 },
          { label: 'reads', sectors: total(upper, 'read'), colour: 'copy', from: left, to: host, y: 60 },
          {
            label: 'rebalance',
            sectors: total(lower, 'rebalance'),
            colour: 'dirty',
            from: right,
            to: LOWER_X,
            y: 24,
          },
          {
            label: 'promote',
            sectors: total(upper, 'promote'),
            colour: 'copy',
            from: LOWER_X,
            to: right,
            y: 60,
          },
        ] as const)
      : []),
    {
      label: 'direct writes',
      sectors: total(lower, 'user'),
      colour: 'clean',
      from: host,
      to: LOWER_X,
      y: hasTiers ? 100 : 45,
    },
    {
      label: 'direct reads',
      sectors: total(lower, 'read'),
      colour: 'clean',
      from: LOWER_X,
      to: host,
      y: hasTiers ? 128 : 100,
    },
  ];
  const most = Math.max(1, ...flows.map(({ sectors }) => sectors));
  return (
    <Panel title="Tiers" className="tiers" caption="How much data has gone each way so far">
      <div className="fill">
        <svg
          viewBox="-1 -1 462 140"
          role="img"
          aria-label={flows.map(({ label, sectors }) => `${label} ${formatSectors(sectors)}`).join(', ')}
        >
          <rect x={HOST_X} width={48} height={138} rx={6} fill={css('inset')} stroke={css('line')} />
          <text x={24} y={18} textAnchor="middle" className="name">
            host
          </text>
          {hasTiers && <Tier x={UPPER_X} height={BOX.height} members={upper} />}
          <Tier x={LOWER_X} height={138} members={lower} />
          {flows.map((flow) => (
            <Arrow key={flow.label} flow={flow} most={most} />
          ))}
        </svg>
      </div>
      <Meter
        label={
          members.every(({ status }) => status === 'working') ? 'Stored' : 'Stored, with one replica at least'
        }
        text={`${formatSectors(storedSectors)} of ${formatSectors(capacitySectors)}`}
        share={storedSectors / (capacitySectors || 1)}
        colour="clean"
        help="The capacity is what is left after the journals, the reserves and the replicas."
      />
    </Panel>
  );
}
