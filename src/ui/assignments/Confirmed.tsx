import { useState, type ReactElement } from 'react';

interface Props {
  label: string;
  /** What would be lost. */
  warning: string;
  onConfirm: () => void;
}

/** A button that asks once more. */
export function Confirmed({ label, warning, onConfirm }: Props): ReactElement {
  const [isAsking, setIsAsking] = useState(false);
  return (
    <>
      {isAsking && (
        <span className="confirming" role="alert">
          {warning}{' '}
          <button className="small" onClick={() => (setIsAsking(false), onConfirm())}>
            Yes, {label.toLowerCase()}
          </button>
        </span>
      )}
      <button className="small" onClick={() => setIsAsking(!isAsking)}>
        {isAsking ? 'No' : label}
      </button>
    </>
  );
}
