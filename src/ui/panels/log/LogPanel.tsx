import { memo, useEffect, type ReactElement } from 'react';
import type { Topic } from '../../../core/base/event-topics.ts';
import { formatCount, SECOND } from '../../../core/base/units.ts';
import { hooksCalledIn } from '../../../core/scenario/idle-policy-parts.ts';
import type { LogEntry } from '../../../worker/playback/event-log.ts';
import { whyOf } from '../../../worker/questions/question.ts';
import { Swatch } from '../../shared/Legend.tsx';
import { Panel } from '../../shared/Panel.tsx';
import { useIsPlain } from '../../shared/wished-picture.ts';
import { select, setView } from '../../store/actions.ts';
import { ask } from '../../store/debugging.ts';
import { follow } from '../../store/following.ts';
import { usePage, useRun } from '../../store/store.ts';
import { useSystem } from '../../systems.ts';
import './log.css';

const TOPIC_HELP: Record<Topic, string> = {
  requests: 'Each read, write and flush that the workload sends',
  reuse: 'Buckets whose old data is dropped, to make room for new data',
  allocator: 'How buckets are made ready and handed out for writing',
  btree: 'Changes in the shape of the index that says where data is',
  journal: 'When changes to the index are saved',
  gc: 'Garbage collection, which finds the buckets that can be reused',
  writeback: 'Dirty data being copied from the SSD to the disk',
  disk: 'What happens to the disk’s bands and zones',
  files: 'Files that enter and leave the buffer cache',
  rebalance: 'Data being moved between the pool’s members',
  queue: 'The drive’s queue of commands, and its caches in memory',
};

function TopicFilter(): ReactElement {
  const topics = usePage((page) => page.view.topics);
  const system = useSystem();
  const toggle = (topic: Topic): void =>
    setView({
      topics: topics.includes(topic) ? topics.filter((other) => other !== topic) : [...topics, topic],
    });
  return (
    <div className="topics" role="group" aria-label="Events to show">
      {system.topics.map((topic) => (
        <button
          key={topic}
          className="small"
          title={TOPIC_HELP[topic]}
          aria-pressed={topics.includes(topic)}
          onClick={() => toggle(topic)}
        >
          {topic === 'gc' ? 'GC' : topic}
        </button>
      ))}
    </div>
  );
}

function EntryView({ entry: { timeUs, request, event, moment, played } }: { entry: LogEntry }): ReactElement {
  const { text, colour, about } = useSystem().sentenceOf(event);
  const { isTemporary, scenario } = useRun(({ info }) => info);
  const isRequest =
    event.type === 'request-done' &&
    (event.earlier?.played ?? request) > 0 &&
    (event.operation === 'read' || event.operation === 'write');
  const question = isRequest
    ? { kind: 'request' as const, request: event.earlier?.played ?? played + 1 }
    : whyOf(event, moment, hooksCalledIn(scenario));
  return (
    <li className="row" title={request > 0 ? `Caused by request ${formatCount(request)}` : 'Background work'}>
      <button disabled={!about} onClick={() => select(about)}>
        <Swatch colour={colour} />
        <span>
          <time className="muted">{(timeUs / SECOND).toFixed(2)} s</time> {text}
        </span>
      </button>
      {question?.kind === 'request' && !isTemporary && (
        <button
          className="link"
          title="Show its way, step by step"
          onClick={() => follow(question.request, 'picture')}
        >
          Follow
        </button>
      )}
      {question && !isTemporary && (
        <button
          className="link"
          title={isRequest ? 'Show where its time went' : 'Show why this one was chosen'}
          onClick={() => ask(question)}
        >
          {isRequest ? 'Inside' : 'Why?'}
        </button>
      )}
    </li>
  );
}

const Entry = memo(EntryView, (a, b) => a.entry.id === b.entry.id);

/** While it plays, no one can read further down than this. */
const ENTRIES_WHILE_PLAYING = 30;

/** A plain list leaves these out. */
const DETAILS: LogEntry['event']['type'][] = ['recovery-step', 'allocator-stall', 'bypass'];

/** A plain list has no buttons to choose its topics, so it takes in the requests for as long as it is shown. */
function useRequestsListed(isPlain: boolean): void {
  useEffect(() => {
    const topicsNow = (): Topic[] => usePage.getState().view.topics;
    if (!isPlain || topicsNow().includes('requests')) return undefined;
    setView({ topics: [...topicsNow(), 'requests'] });
    return () => setView({ topics: topicsNow().filter((topic) => topic !== 'requests') });
  }, [isPlain]);
}

export function LogPanel(): ReactElement {
  const { log: all, playing, run } = useRun(({ frame }) => frame);
  const isPlain = useIsPlain();
  useRequestsListed(isPlain);
  const log = isPlain ? all.filter(({ event }) => !DETAILS.includes(event.type)) : all;
  return (
    <Panel title="Events" className="log" caption="Newest first">
      <TopicFilter />
      <div className="scroll" tabIndex={0}>
        {log.length === 0 && (
          <p className="muted">
            Nothing of these kinds has happened yet. The buttons above choose what is listed.
          </p>
        )}
        <ul key={run}>
          {log.slice(0, playing ? ENTRIES_WHILE_PLAYING : undefined).map((entry) => (
            <Entry key={entry.id} entry={entry} />
          ))}
        </ul>
      </div>
    </Panel>
  );
}
