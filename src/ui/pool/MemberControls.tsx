// A pool's part of the Devices tab.

import type { ReactElement } from 'react';
import { formatSectors } from '../../core/base/units.ts';
import type { MemberView } from '../../worker/pool/view.ts';
import { CommandField, Commands, type Command } from '../shared/Command.tsx';
import { useSystemView } from '../store/store.ts';
import { kindText } from './MembersPanel.tsx';

function commandsOf({ name, status, sectors }: MemberView): Command[] {
  const command = (verb: string, help: string): Command => ({
    label: verb[0].toUpperCase() + verb.slice(1),
    command: `member ${verb} ${name}`,
    help,
  });
  const [fail, remove] = [
    command('fail', 'it dies at once, for good'),
    command('remove', 'take it out, once its replicas are elsewhere'),
  ];
  if (status === 'failed')
    return [
      remove,
      ...(sectors.user > 0 ? [{ label: 'Remove by force', command: `${remove.command} force` }] : []),
    ];
  if (status === 'evacuating') return [remove, command('resume', 'use it again'), fail];
  return [
    command('evacuate', 'move its replicas to the others'),
    fail,
    { label: 'Spoil a sector', command: `corrupt ${name}` },
  ];
}

export function MemberControls(): ReactElement {
  const members = useSystemView('pool')?.members ?? [];
  return (
    <>
      {members.map((member) => (
        <section key={member.name} aria-label={member.name}>
          <p>
            <strong>{member.name}</strong> {kindText(member)}, {member.status};{' '}
            {formatSectors(member.sectors.user)} of replicas
            {member.durability !== 1 && `; durability ${member.durability}`}
          </p>
          <Commands commands={commandsOf(member)} />
        </section>
      ))}
      <section aria-label="New member">
        <CommandField
          label="A new member"
          initial="host-managed"
          commandsOf={(spec) => [
            { label: 'Add it', command: `member add ${spec}`, help: 'KIND:SIZE:LABEL:DURABILITY' },
          ]}
        />
      </section>
      <section aria-label="Checks">
        <Commands
          commands={[
            {
              label: 'Scrub to the end',
              command: 'scrub',
              help: 'check every copy, with the workload held back',
            },
            {
              label: 'Run fsck',
              command: 'fsck',
              help: 'rebuild the allocation information from the extents',
            },
          ]}
        />
      </section>
    </>
  );
}
