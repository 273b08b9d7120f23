import type { ReactElement } from 'react';
import type { Variant } from '../../core/debug/comparison.ts';
import type { Parting } from '../../core/debug/partings.ts';
import { seriesStyle } from '../../plot/Plot.tsx';
import type { CompareFrame } from '../../worker/compare/compare-service.ts';
import { ChoiceTable } from '../debug/ChoiceTable.tsx';
import { MINE, type PolicyChoice } from '../policy/policy-choices.ts';
import { Icon } from '../shared/Icon.tsx';
import { Legend, type LegendItem } from '../shared/Legend.tsx';
import { css } from '../shared/palette.ts';
import { SettingsInput } from '../shared/SettingsInput.tsx';
import { engine } from '../store/actions.ts';
import { seek } from '../store/debugging.ts';
import { openRun } from '../store/runs.ts';
import { usePage } from '../store/store.ts';
import { pageSystemOf } from '../systems.ts';
import { PartingLine } from './PartingLine.tsx';
import { VariantBands } from './VariantBands.tsx';
import { VariantPolicy } from './VariantPolicy.tsx';
import type { VariantDraft } from './variants.ts';

interface Props {
  index: number;
  draft: VariantDraft;
  variant: Variant & { problem: string | null };
  frame: CompareFrame | null;
  policies: PolicyChoice[];
  onChange: (draft: VariantDraft) => void;
  onRemove: (() => void) | null;
  onJump: (parting: Parting) => void;
}

const LEGEND: LegendItem[] = [
  { label: 'clean, live', colour: 'clean' },
  { label: 'dirty', colour: 'dirty' },
  { label: 'dead', colour: 'dead' },
  { label: 'free', colour: 'free' },
  { label: 'metadata', colour: 'journal' },
];

export function letterOf(index: number): string {
  return 'ABCD'[index];
}

/** The line that stands for a variant in the charts. */
export function Stroke({ index }: { index: number }): ReactElement {
  const { colour, dash } = seriesStyle(index);
  return (
    <svg width="22" height="8" aria-hidden="true" style={{ flex: 'none' }}>
      <path d="M0,4h22" stroke={css(colour)} strokeWidth={2.5} strokeDasharray={dash} />
    </svg>
  );
}

export function VariantCard({
  index,
  draft,
  variant,
  frame,
  policies,
  onChange,
  onRemove,
  onJump,
}: Props): ReactElement {
  const letter = letterOf(index);
  const shown = frame?.variants[index];
  const parting = shown?.parting;
  // A variant may run another system than the open run does.
  const system = shown && pageSystemOf(shown.scenario);
  const { Picture = VariantBands, legend = LEGEND } = system?.compare ?? {};
  // At the request where it parts from another, its own side of that is lit and explained.
  const { decision, choice } = shown?.side ?? {};
  const ownName = policies.find(({ label }) => label === draft.policy && label !== MINE)?.title;
  async function debug(): Promise<void> {
    if (!(await openRun('Starting', () => engine.projects.createVariant(variant.changes, variant.name))))
      return;
    usePage.setState({ tab: 'Debug' });
    seek({ request: frame?.played ?? 0 });
  }
  return (
    <section className="panel variant" aria-label={`Variant ${letter}`}>
      <header className="row">
        <Stroke index={index} />
        <h2 className="grow wrapping" title={variant.name}>
          {letter}: {variant.name}
        </h2>
        <button
          className="small"
          title="Open it as a new project, at this request"
          disabled={Boolean(variant.problem)}
          onClick={() => void debug()}
        >
          Debug it
        </button>
        {onRemove && (
          <button className="icon small" aria-label={`Remove variant ${letter}`} onClick={onRemove}>
            <Icon name="close" />
          </button>
        )}
      </header>
      <div className="variant-fields">
        <VariantPolicy
          letter={letter}
          label={draft.policy}
          policies={policies}
          onChange={(policy) => onChange({ text: draft.text, policy })}
        />
        <div className="row">
          <SettingsInput
            label={`Changes of variant ${letter}`}
            placeholder="changes, such as cache.size=128M"
            value={draft.text}
            onChange={(text) => onChange({ text, policy: draft.policy })}
          />
        </div>
      </div>
      <p className={`parting ${variant.problem ? 'error' : 'muted'}`}>
        {variant.problem ??
          (index === 0
            ? 'The others are held against this one.'
            : parting
              ? null
              : 'It has not parted from A so far.')}
        {!variant.problem && parting && (
          <PartingLine letter={letter} parting={parting} onJump={() => onJump(parting)} />
        )}
      </p>
      {shown && shown.warnings.length > 0 && (
        <p>
          <b>Warning:</b> {shown.warnings.join('; ')}.
        </p>
      )}
      {shown && (
        <Picture
          variant={shown}
          letter={letter}
          victim={decision ? { kind: decision.kind, id: Number(decision.what) } : null}
          isCramped={Boolean(choice)}
        />
      )}
      {choice ? (
        <div className="scroll" tabIndex={0}>
          <ChoiceTable choice={choice} system={system} ownName={ownName} isBrief />
        </div>
      ) : (
        <Legend items={legend} />
      )}
    </section>
  );
}
