import type { ReactElement, ReactNode } from 'react';
import { Glossed } from '../classroom/Glossed.tsx';
import { usePage } from '../store/store.ts';
import { Icon } from './Icon.tsx';
import './panel.css';

interface Props {
  title: string;
  /** One line on what the panel shows. */
  caption?: string;
  /** Takes the caption's place while playback has stopped to explain something. */
  narration?: string | null;
  controls?: ReactNode;
  className: string;
  children: ReactNode;
}

export function Panel({ title, caption, narration, controls, className, children }: Props): ReactElement {
  const isEnlarged = usePage((page) => page.enlarged === title);
  const action = isEnlarged ? 'Shrink' : 'Enlarge';
  return (
    <section
      className={`panel ${className}`}
      aria-label={title}
      data-enlarged={isEnlarged}
      data-narrating={Boolean(narration)}
    >
      <header className="row">
        <h2>{title}</h2>
        <p className={`grow one-line ${narration ? 'narration' : 'muted'}`} title={narration ?? caption}>
          {narration ?? <Glossed text={caption ?? ''} />}
        </p>
        {controls}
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
