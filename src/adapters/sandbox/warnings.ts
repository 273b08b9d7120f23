// What runs without an error, and yet does nothing: exports that no one asks for, and state that does not last.
// They are warnings, because the rest of such a policy works.

import { HOOK_NAMES, type HookName, type PolicyWarning } from '../../core/base/policy-interface.ts';
import { HOOK_SPECS } from './hook-specs.ts';
import { EXPORTS, lineOf } from './modules.ts';
import { nearName } from './near-names.ts';
import { outlineOf, type Declaration } from './outline.ts';

/** `types` has the type of each export that the simulator knows. */
export function exportWarnings(source: string, types: Record<string, unknown>): PolicyWarning[] {
  const outline = outlineOf(source);
  const found = Object.keys(types);
  const missing = EXPORTS.filter((name) => !found.includes(name));
  function reasonOf({ name, isExported }: Declaration): string | null {
    if (!EXPORTS.includes(name)) {
      if (!isExported) return null;
      const near = nearName(name, missing);
      return `the export ${name} is ignored; ${near ? `did you mean ${near}?` : `the simulator looks only for ${EXPORTS.join(', ')}`}`;
    }
    if (!found.includes(name)) {
      if (isExported) return `${name} is ignored; give it a line of its own that starts with export`;
      const isHelper = outline.some((other) => other.name !== name && other.uses.has(name));
      return isHelper ? null : `${name} is ignored, because it is not exported; write export before it`;
    }
    if (name === 'parameters' || name === 'arrays') return null;
    if (HOOK_NAMES.includes(name as HookName))
      return types[name] === 'function' ? null : `${name} is ignored, because it is not a function`;
    return types.place === 'function' ? null : `${name} is ignored, because no function place is exported`;
  }
  const warnings = outline.flatMap((declaration) => {
    const reason = reasonOf(declaration);
    return reason ? [{ reason, line: declaration.line }] : [];
  });
  // The first is given as the cause if there is no hook at all, so those that only follow from it come last.
  const isEffect = ({ reason }: PolicyWarning): number => Number(/no function place|looks only/.test(reason));
  return warnings.sort((a, b) => isEffect(a) - isEffect(b));
}

/** The top-level variables that a hook changes, itself or through the functions that it uses. */
function changesOf(hook: string, outline: Declaration[]): [name: string, line: number][] {
  const byName = new Map(outline.map((declaration) => [declaration.name, declaration]));
  const [reached, changes] = [new Set([hook]), new Map<string, number>()];
  for (const name of reached) {
    const declaration = byName.get(name);
    for (const [changed, line] of declaration?.changes ?? [])
      if (byName.has(changed) && !changes.has(changed)) changes.set(changed, line);
    for (const used of declaration?.calls ?? []) reached.add(used);
  }
  return [...changes];
}

/** The text shows most state, and where it is. `isStateful` finds more by trying: in a closure, say, or an object of a class. */
export function stateWarnings(
  source: string,
  hooks: HookName[],
  isStateful: (hook: HookName) => boolean,
): PolicyWarning[] {
  const outline = outlineOf(source);
  return hooks.flatMap((hook) => {
    const { owner } = HOOK_SPECS[hook];
    const advice = `keep what must last in ${owner}.memory or ${owner}.arrays`;
    const warning = (what: string, line: number): PolicyWarning => ({
      reason: `${hook} ${what}, but top-level variables start afresh at every call; ${advice}`,
      line,
    });
    const changes = changesOf(hook, outline);
    if (changes.length > 0)
      return [warning(`changes ${changes.map(([name]) => name).join(', ')}`, changes[0][1])];
    const line = outline.find(({ name }) => name === hook)?.line ?? lineOf(source, new RegExp(hook));
    return isStateful(hook) ? [warning('relies on what its earlier calls left behind', line)] : [];
  });
}
