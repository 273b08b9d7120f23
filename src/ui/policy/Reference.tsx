// What each hook is given, from the type declaration. It is the editor's help as a list, for those who do not point.

import { useState, type ReactElement } from 'react';
import { downloadAs } from '../shared/download.ts';
import { Icon } from '../shared/Icon.tsx';
import { DECLARATION, declaredMembers, elementOf, EXPORTS } from './help/api.ts';

export function Reference({ source }: { source: string }): ReactElement {
  const [chosen, setChosen] = useState(
    () => EXPORTS.find(({ name }) => source.includes(`export function ${name}(`)) ?? EXPORTS[0],
  );
  const type = chosen.parameters?.[0].type ?? elementOf(chosen.type) ?? '';
  return (
    <>
      <div className="row">
        <select
          className="small"
          aria-label="The export to look up"
          value={chosen.name}
          onChange={({ target }) => setChosen(EXPORTS[target.selectedIndex])}
        >
          {EXPORTS.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <span className="grow" />
        <button
          className="small"
          title="The type declaration, which gives your own editor the same help"
          onClick={() => downloadAs(new Blob([DECLARATION]), 'policy-api.d.ts')}
        >
          <Icon name="download" /> Download the types
        </button>
      </div>
      <div className="scroll reference" tabIndex={0} key={chosen.name}>
        <p>{chosen.help}</p>
        <dl>
          {declaredMembers(type)?.map(({ name, help, signature, parameters }) => (
            <div key={name}>
              <dt title={name + signature}>
                {name}
                {parameters && `(${parameters.map((each) => each.name).join(', ')})`}
              </dt>
              <dd>{help}</dd>
            </div>
          ))}
        </dl>
        <p className="muted">
          In the editor, Ctrl+Space lists what fits, and pointing at a name explains it.
        </p>
      </div>
    </>
  );
}
