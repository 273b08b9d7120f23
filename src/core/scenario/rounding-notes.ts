// Tells the user which of the sizes that they gave had to be rounded.

import { roundingOf, type Field } from '../system/field.ts';
import type { Changes } from '../system/scenario.ts';
import { STREAM_FIELDS } from './phase-fields.ts';
import { settingAt } from './settings.ts';

function fieldAt(path: string): Field | undefined {
  const name = /^phase\d+\.stream\d+\.(.*)$/.exec(path)?.[1];
  return name === undefined
    ? settingAt(path)
    : Object.entries<Field>(STREAM_FIELDS).find(([known]) => known === name)?.[1];
}

export function roundingNotes(changes: Changes): string[] {
  return Object.entries(changes).flatMap(([path, text]) => {
    const field = fieldAt(path);
    const rounding = field && roundingOf(field, text);
    return rounding ? `${path}: ${rounding}` : [];
  });
}
