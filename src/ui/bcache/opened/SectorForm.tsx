// The field in which the user names a sector to look up.

import { useState, type ReactElement } from 'react';
import { formatCount, SECTOR_BYTES } from '../../../core/base/units.ts';
import { select } from '../../store/actions.ts';
import { useRun } from '../../store/store.ts';

export function SectorForm(): ReactElement {
  const { volumes } = useRun(({ frame }) => frame.machine);
  const [chosen, setChosen] = useState(0);
  const volume = Math.min(chosen, volumes.length - 1);
  const lookUp = (field: HTMLInputElement): void => {
    const [text, sectors] = [field.value.replaceAll(',', '').trim(), volumes[volume].bytes / SECTOR_BYTES];
    const isSector = /^\d+$/.test(text) && Number(text) < sectors;
    field.setCustomValidity(
      isSector ? '' : `A sector is a whole number from 0 to ${formatCount(sectors - 1)}.`,
    );
    if (field.reportValidity()) select({ kind: 'sector', volume, sector: Number(text) });
  };
  return (
    <form
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        lookUp(event.currentTarget.elements.namedItem('sought') as HTMLInputElement);
      }}
    >
      {volumes.length > 1 && (
        <select
          className="small"
          aria-label="Where to look up"
          value={volume}
          onChange={({ target }) => setChosen(Number(target.value))}
        >
          {volumes.map(({ name }, i) => (
            <option key={name} value={i}>
              {name}
            </option>
          ))}
        </select>
      )}
      <input
        type="text"
        name="sought"
        inputMode="numeric"
        autoComplete="off"
        aria-label="Sector to look up"
        placeholder="sector"
        onChange={({ target }) => target.setCustomValidity('')}
      />
      <button className="small">Look up</button>
    </form>
  );
}
