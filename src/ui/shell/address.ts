// What the page's address asks for, after its #. docs/teaching.md lists the parameters.

import { PANEL_NAMES, type PanelName } from '../../classroom/panel-names.ts';
import { messageOf, quote } from '../../core/base/errors.ts';
import { TOPICS } from '../../core/base/event-topics.ts';
import { openAssignmentLink } from '../assignments/entry.tsx';
import { openLesson } from '../classroom/lessons.ts';
import { engine, report, setView } from '../store/actions.ts';
import { openLastProject, openRun } from '../store/runs.ts';
import { SHARED_TABS, usePage } from '../store/store.ts';
import { PAGE_SYSTEMS } from '../systems.ts';
import { isFirstVisit, openToy } from '../welcome/first-visit.ts';

const TABS = [...SHARED_TABS, ...PAGE_SYSTEMS.flatMap(({ tabs }) => Object.keys(tabs ?? {}))];

export function addressOf(parameters: Record<string, string>): string {
  return `${location.href.replace(/#.*/s, '')}#${new URLSearchParams(parameters).toString().replaceAll('%2C', ',')}`;
}

function panelsOf(text: string): PanelName[] {
  const unknown = text.split(',').find((name) => !(PANEL_NAMES as readonly string[]).includes(name));
  if (unknown !== undefined)
    throw new Error(`${quote(unknown)} is none of the panels ${PANEL_NAMES.join(', ')}`);
  return text.split(',') as PanelName[];
}

async function openLink(link: string, isTemporary: boolean): Promise<void> {
  const { view, hash, moment } = await engine.links.readLink(link);
  const { tab, enlarged, topics, ...rest } = view;
  if (!(await openRun('Opening the link', () => engine.links.openLink(link, isTemporary)))) return;
  usePage.setState({ tab: TABS.find((each) => each === tab) ?? null, enlarged });
  setView({ ...rest, topics: TOPICS.filter((topic) => topics.includes(topic)) });
  const found = await engine.debug.hashAt(moment);
  if (found !== null && found !== hash)
    report(
      'This is not quite the moment that was shared: its state hash differs. The link may come from another release of SMR Lab.',
    );
}

async function follow(parameters: URLSearchParams): Promise<void> {
  const [link, lesson, scenario, embed] = ['link', 'lesson', 'scenario', 'embed'].map((name) =>
    parameters.get(name),
  );
  const isTemporary = embed !== null;
  if (isTemporary) usePage.setState({ embed: [] });
  if (embed || (isTemporary && !lesson)) usePage.setState({ embed: panelsOf(embed) });
  // A reload is then to reopen the new project, and not to make another.
  if (!isTemporary) history.replaceState(null, '', location.href.replace(/#.*/s, ''));
  if (link !== null) await openLink(link, isTemporary);
  else if (parameters.has('assignment') && !isTemporary)
    await openAssignmentLink(parameters.get('assignment') ?? '');
  else if (lesson) await openLesson(lesson, Math.max(0, Math.floor(Number(parameters.get('step')) || 1) - 1));
  else if (scenario !== null || isTemporary)
    await openRun('Starting', () =>
      engine.projects.createFromPreset(scenario ?? undefined, undefined, isTemporary),
    );
}

/** A link always makes a new project. If there is none, or it is no good, the last project is opened, or on a first visit the first screen. */
export async function followAddress(): Promise<void> {
  const hash = location.hash.slice(1);
  await follow(new URLSearchParams(hash)).catch((error) =>
    report(`The link cannot be opened: ${messageOf(error)}.`),
  );
  if (hash === 'welcome' || (!hash && !(await engine.projects.isOpen()) && (await isFirstVisit())))
    await openToy('bare');
  if (!usePage.getState().embed && !(await engine.projects.isOpen())) await openLastProject();
}
