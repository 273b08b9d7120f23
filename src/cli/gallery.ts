// `smrlab gallery`: the policies that `--policy gallery:NAME` can name.

import { Command } from 'commander';
import type { Contest, GalleryEntry } from '../adapters/gallery/entry.ts';
import { GALLERY, galleryEntryNamed } from '../adapters/gallery/gallery.ts';
import { InputError } from '../core/base/errors.ts';
import { shellWord } from '../core/base/text.ts';
import { METRICS } from '../core/debug/metrics.ts';
import { print } from './program.ts';

/** The baseline's own changes are of settings that the policy replaces, so one sweep can play both runs. */
function contestLines(name: string, verb: string, contest: Contest): string[] {
  const { preset, changes, baseline, metric, why } = contest;
  const settings = Object.entries({ ...changes, ...baseline.changes }).map(
    ([path, value]) => `--set ${shellWord(`${path}=${value}`)}`,
  );
  return [
    '',
    `It ${verb} ${baseline.title} on “${METRICS[metric].title}”. ${why}`,
    `  smrlab sweep ${preset} --vary policy=none,gallery:${name} ${settings.join(' ')}`,
  ];
}

function describe({ name, title, summary, paper, differences, shines, loses }: GalleryEntry): string[] {
  return [
    `${title}. ${summary}`,
    ...(paper === null ? [] : ['', `Paper: ${paper}`]),
    '',
    ...differences.map((text) => `- ${text}`),
    ...contestLines(name, 'beats', shines),
    ...contestLines(name, 'loses to', loses),
  ];
}

function gallery(name: string | undefined, { source }: { source?: boolean }): void {
  if (name === undefined) {
    if (source) throw new InputError('--source needs the name of a policy; `smrlab gallery` lists them');
    return print(GALLERY.map((each) => `${each.name.padEnd(11)} ${each.kind.padEnd(10)} ${each.summary}`));
  }
  const entry = galleryEntryNamed(name.replace(/^gallery:/, ''));
  if (source) process.stdout.write(entry.source);
  else print(describe(entry));
}

export function galleryCommand(): Command {
  return new Command('gallery')
    .description('list the policies that --policy gallery:NAME can name, or describe one')
    .argument('[name]', 'a policy of the gallery')
    .option('--source', 'print its JavaScript, to start your own from')
    .action(gallery);
}
