import type { ReactElement } from 'react';

interface Props {
  choices: { text: string; isRight: boolean }[];
  guess: number | null;
  /** A guess can still be made. */
  isOpen: boolean;
  isRevealed: boolean;
  onGuess: (guess: number) => void;
}

export function letterOf(choice: number): string {
  return 'ABCDE'[choice];
}

export function Choices({ choices, guess, isOpen, isRevealed, onGuess }: Props): ReactElement {
  return (
    <div className="choices" role="group" aria-label="Choices">
      {choices.map(({ text, isRight }, i) => {
        const verdict = !isRevealed ? '' : isRight ? 'right' : i === guess ? 'wrong' : '';
        return (
          <button
            key={i}
            data-verdict={verdict}
            data-guess={i === guess}
            aria-disabled={!isOpen}
            onClick={() => isOpen && onGuess(i)}
          >
            <strong>{letterOf(i)}</strong>
            <span className="grow">{text}</span>
            {verdict && <strong>{verdict === 'right' ? '✓ right' : '✗ no'}</strong>}
          </button>
        );
      })}
    </div>
  );
}
