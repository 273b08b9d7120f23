import { useState, type ReactElement } from 'react';

/** A text that cannot be changed, with a button that copies it. */
export function Copyable({ label, text }: { label: string; text: string }): ReactElement {
  const [copied, setCopied] = useState('');
  return (
    <form
      className="fields"
      onSubmit={(event) => {
        event.preventDefault();
        event.currentTarget.querySelector('input')?.select();
        // Over plain HTTP there is no navigator.clipboard.
        if (document.execCommand('copy')) setCopied(text);
      }}
    >
      <label className="grow">
        {label}
        <input type="text" readOnly value={text} />
      </label>
      <button aria-label={`Copy: ${label}`}>{copied === text ? 'Copied' : 'Copy'}</button>
    </form>
  );
}
