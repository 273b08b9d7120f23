// A list of policies, with the chosen one beside it.

import type { ReactElement, ReactNode } from 'react';
import './browser.css';

interface Props {
  items: { name: string; title: string; note?: string; group?: string }[];
  chosen: string;
  onChoose: (name: string) => void;
  children: ReactNode;
}

export function Browser({ items, chosen, onChoose, children }: Props): ReactElement {
  return (
    <div className="policy-browser">
      <ul aria-label="Policies">
        {items.map(({ name, title, note, group }, i) => (
          <li key={name}>
            {group !== items[i - 1]?.group && <h3>{group}</h3>}
            <button aria-current={name === chosen} onClick={() => onChoose(name)}>
              <b>{title}</b> <span className="muted">{note}</span>
            </button>
          </li>
        ))}
      </ul>
      <article key={chosen}>{children}</article>
    </div>
  );
}
