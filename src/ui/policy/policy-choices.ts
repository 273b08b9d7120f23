// The policies that Compare and Sweep can pick from. Each is known by a label, which is what a sweep's axis holds.

import { InputError, quote } from '../../core/base/errors.ts';
import { isCalledIn, labelOf, useGallery } from '../gallery/entries.ts';
import { useRun } from '../store/store.ts';
import { draftOf } from './draft.ts';
import { useShelf } from './shelf.ts';

/** The built-in policies. */
export const NONE = 'none';
/** The policy that the open run uses, or else the editor's text. */
export const MINE = 'mine';

export interface PolicyChoice {
  label: string;
  title: string;
  group: string;
  source: string;
}

export function usePolicyChoices(): PolicyChoice[] {
  const { id, scenario } = useRun(({ info }) => info);
  const kept = useShelf((shelf) => shelf.kept);
  const gallery = useGallery();
  const draft = draftOf(id) ?? '';
  const mine = scenario.policy.source || draft;
  return [
    { label: MINE, title: 'your policy', group: 'This project', source: mine },
    {
      label: 'editor',
      title: 'the editor’s text',
      group: 'This project',
      source: draft === mine ? '' : draft,
    },
    ...kept.map(({ name, source }) => ({ label: name, title: name, group: 'Kept in this browser', source })),
    ...[true, false].flatMap((isCalled) =>
      gallery
        .filter((entry) => isCalledIn(entry, scenario) === isCalled)
        .map((entry) => ({
          label: labelOf(entry),
          title: entry.title,
          group: isCalled ? 'Gallery' : 'Gallery, for other scenarios',
          source: entry.source,
        })),
    ),
  ].filter(({ source }) => source !== '');
}

export function sourceOf(label: string, choices: PolicyChoice[]): string {
  const source = label === NONE ? '' : choices.find((each) => each.label === label)?.source;
  if (source !== undefined) return source;
  throw new InputError(
    label === MINE
      ? 'policy: write one in the Policy tab first'
      : `policy: there is no ${quote(label)}; choose from ${[NONE, ...choices.map((each) => each.label)].join(', ')}`,
  );
}
