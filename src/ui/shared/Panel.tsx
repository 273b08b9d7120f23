import { useEffect, useRef, type ReactElement, type ReactNode } from 'react';
import { Glossed } from '../classroom/Glossed.tsx';
import { usePage } from '../store/store.ts';
import { Icon } from './Icon.tsx';
import './panel.css';
import { useReadable, useTimeToRead } from './use-readable.ts';

interface Props {
  title: string;
  /** Stands in the title's place on the screen. */
  heading?: string;
  /** A sentence on what the panel shows. */
  caption?: string;
  /** Takes the caption's place while playback has stopped to explain something. */
  narration?: string | null;
  controls?: ReactNode;
  className: string;
  children: ReactNode;
}

function Caption({ caption = '', narration }: Pick<Props, 'caption' | 'narration'>): ReactElement {
  const readable = useReadable(caption, caption);
  useTimeToRead(narration ?? '');
  return <p className={narration ? 'narration' : 'muted'}>{narration ?? <Glossed text={readable} />}</p>;
}

export function Panel({
  title,
  heading,
  caption,
  narration,
  controls,
  className,
  children,
}: Props): ReactElement {
  const isEnlarged = usePage((page) => page.enlarged === title);
  const action = isEnlarged ? 'Shrink' : 'Enlarge';
  const ref = useRef<HTMLElement>(null);
  // The other panels leave and come back, which moves this one where the page scrolls.
  useEffect(() => {
    if (!isEnlarged) return undefined;
    const panel = ref.current;
    const reveal = (): void => panel?.scrollIntoView({ block: 'nearest' });
    reveal();
    return reveal;
  }, [isEnlarged]);
  return (
    <section
      ref={ref}
      className={`panel ${className}`}
      aria-label={title}
      data-enlarged={isEnlarged}
      data-narrating={Boolean(narration)}
    >
      <header className="titled">
        <h2>{heading ?? title}</h2>
        <div className="controls row">{controls}</div>
        <Caption caption={caption} narration={narration} />
        <button
          className="icon small"
          aria-label={`${action} ${title}`}
          title={action}
          onClick={() => usePage.setState({ enlarged: isEnlarged ? null : title })}
        >
          <Icon name={isEnlarged ? 'shrink' : 'enlarge'} />
        </button>
      </header>
      {children}
    </section>
  );
}
