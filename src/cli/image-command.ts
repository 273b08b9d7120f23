// What the commands that look at images share.

import { Command } from 'commander';

export interface ImageCommandOptions {
  force?: boolean;
  json?: boolean;
}

export function imageCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .argument(
      '<images...>',
      'a cache image and its backing images, as files, as block devices or in a tar archive',
    )
    .option('--force', 'do without a damaged entry at an end of the journal, where Linux would');
}
