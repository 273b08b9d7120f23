// A new version takes the old one's files off the server. So a tab fetches all that it may need later
// as soon as it shows its first run, and from then on asks the server only whether there is a new version.

import { create } from 'zustand';
import { loadAssignments } from '../assignments/entry.tsx';
import { engine } from '../store/actions.ts';
import { sweepWorkerAddress } from '../store/downloads.ts';
import { downloadSample, SAMPLE_TRACES } from '../store/runs.ts';
import { usePage } from '../store/store.ts';
import { PAGE_SYSTEMS } from '../systems.ts';
import { loadTools } from './tools.ts';

const CHECK_INTERVAL_MS = 5 * 60_000;

/** `offered` is the server's version, if that is not this tab's. */
export const useUpdate = create<{ offered: string | null }>(() => ({ offered: null }));

/** The names of a page's script and style sheet, which hold hashes of all its code. Null if the page is not SMR Lab. */
function versionOf(page: Document): string | null {
  if (page.querySelector('meta[name=application-name]')?.getAttribute('content') !== 'SMR Lab') return null;
  return [...page.querySelectorAll('script[src^="./assets/"], link[href^="./assets/"]')]
    .map((element) => element.getAttribute('src') ?? element.getAttribute('href'))
    .join();
}

/** Taken now, before the editor adds its own files to the page. */
const ownVersion = versionOf(document);

/** Null if the server cannot be reached, or is between two versions. */
export async function serverVersion(): Promise<string | null> {
  try {
    // The query takes the request past the service worker's copy of the page.
    const response = await fetch('?version', { cache: 'no-store' });
    return response.ok
      ? versionOf(new DOMParser().parseFromString(await response.text(), 'text/html'))
      : null;
  } catch {
    return null;
  }
}

async function checkForUpdate(): Promise<void> {
  const version = document.hidden ? null : await serverVersion();
  if (version !== null) useUpdate.setState({ offered: version === ownVersion ? null : version });
}

/** A part that fails here says so when the user asks for it. The marks are for the benchmark and the tests. */
async function loadRemainingParts(): Promise<void> {
  performance.mark('first-run-shown');
  await Promise.allSettled([
    import('../policy/PolicyPanel.tsx'),
    import('../platter/PlatterContents.tsx'),
    import('../welcome/Welcome.tsx'),
    import('../follow/FollowDock.tsx'),
    import('../machine/MachineDialog.tsx'),
    ...PAGE_SYSTEMS.map(async (system) => system.loadLaterParts?.()),
    loadTools(),
    loadAssignments(),
    engine.loadLaterParts(),
    engine.loadSandbox(),
    engine.scenes.loadScripts(),
    engine.follow.loadGuides(),
    sweepWorkerAddress(),
    ...Object.keys(SAMPLE_TRACES).map(downloadSample),
  ]);
  performance.mark('all-parts-loaded');
}

/** A frame in another page has none of those parts and saves nothing, so it is left as it is. */
export function watchForUpdates(): void {
  const stopWaiting = usePage.subscribe(({ frame, embed }) => {
    if (!frame || embed) return;
    stopWaiting();
    const check = (): void => void checkForUpdate();
    void loadRemainingParts().then(check);
    setInterval(check, CHECK_INTERVAL_MS);
    for (const type of ['focus', 'online', 'visibilitychange']) addEventListener(type, check);
  });
}
