// The pool's picture in a card of Compare: the buckets of each member.

import type { ReactElement } from 'react';
import { Canvas } from '../shared/Canvas.tsx';
import type { VariantPictureProps } from '../system/system.ts';
import { drawMember } from './draw-member.ts';
import { memberTable } from './member-table.ts';

export function VariantMembers({ variant: { system }, letter }: VariantPictureProps): ReactElement {
  const members = system.name === 'pool' ? system.members : [];
  return (
    <>
      {members.map((member) => (
        <Canvas
          key={member.index}
          label={`The buckets of ${member.name} in variant ${letter}`}
          table={() => memberTable(member)}
          draw={(surface) => drawMember(surface, member, null)}
        />
      ))}
    </>
  );
}
