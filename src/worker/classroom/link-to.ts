import { encodeLink, type LinkedView } from '../../classroom/link.ts';
import { stateHash } from '../../core/run/state-hash.ts';
import type { ViewOptions } from '../frame.ts';
import type { OpenRun } from '../playback/open-run.ts';

/** To the moment that the run is at, as the page shows it. */
export function linkTo(
  run: OpenRun,
  name: string,
  shown: ViewOptions & Pick<LinkedView, 'tab' | 'enlarged'>,
): { link: string; hash: string } {
  const { tab, enlarged, buckets, bands, disk, folder, topics, selection } = shown;
  const view = {
    tab,
    enlarged,
    buckets,
    bands,
    disk,
    folder,
    topics,
    selection: selection?.kind === 'key' ? null : selection,
  };
  const hash = stateHash(run.simulation);
  return { link: encodeLink(run.timeline.story, { name, hash, view }), hash };
}
