import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef, type ReactElement } from 'react';
import { formatCount, SECOND } from '../../../core/base/units.ts';
import { TOPICS, type Topic } from '../../../worker/event-log.ts';
import { Swatch } from '../../shared/Legend.tsx';
import { Panel } from '../../shared/Panel.tsx';
import { select, setView } from '../../store/actions.ts';
import { usePage, useRun } from '../../store/store.ts';
import './log.css';
import { sentenceOf } from './sentences.ts';

function TopicFilter(): ReactElement {
  const topics = usePage((page) => page.view.topics);
  const hasCache = useRun(({ info }) => info.scenario.cache.enabled);
  const toggle = (topic: Topic): void =>
    setView({
      topics: topics.includes(topic) ? topics.filter((other) => other !== topic) : [...topics, topic],
    });
  return (
    <div className="topics" role="group" aria-label="Events to show">
      {TOPICS.filter((topic) => hasCache || topic === 'requests' || topic === 'disk').map((topic) => (
        <button
          key={topic}
          className="small"
          aria-pressed={topics.includes(topic)}
          onClick={() => toggle(topic)}
        >
          {topic === 'gc' ? 'GC' : topic}
        </button>
      ))}
    </div>
  );
}

export function LogPanel(): ReactElement {
  const entries = useRun(({ frame }) => frame.log);
  const scrollRef = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: entries.length,
    getScrollElement: () => scrollRef.current,
    estimateSize: () => 38,
  });
  return (
    <Panel title="Events" className="log" caption="Newest first">
      <TopicFilter />
      <div className="scroll" ref={scrollRef} tabIndex={0}>
        {entries.length === 0 && <p className="muted">No events of these kinds yet.</p>}
        <ol style={{ height: list.getTotalSize() }}>
          {list.getVirtualItems().map(({ index, start }) => {
            const { timeUs, request, event } = entries[index];
            const { text, colour, about } = sentenceOf(event);
            return (
              <li
                key={index}
                data-index={index}
                ref={list.measureElement}
                style={{ top: start }}
                title={request > 0 ? `Caused by request ${formatCount(request)}` : 'Background work'}
              >
                <button disabled={!about} onClick={() => select(about)}>
                  <Swatch colour={colour} />
                  <span>
                    <time className="muted">{(timeUs / SECOND).toFixed(2)} s</time> {text}
                  </span>
                </button>
              </li>
            );
          })}
        </ol>
      </div>
    </Panel>
  );
}
