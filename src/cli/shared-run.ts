// A run that was shared from the page, as the SCENARIO of a command: a link, a project's file, or an assignment.

import { existsSync, openSync, readFileSync, statSync } from 'node:fs';
import { checkAssignmentSize, decodeAssignment } from '../classroom/assignments/assignment-file.ts';
import { kindOfFile } from '../classroom/assignments/kinds.ts';
import { startOf as startOfAssignment } from '../classroom/assignments/rules.ts';
import { assignmentInAddress } from '../classroom/assignments/shipped.ts';
import { decodeLink } from '../classroom/link.ts';
import { InputError } from '../core/base/errors.ts';
import { decodeText } from '../core/base/text.ts';
import type { Branch } from '../core/debug/story.ts';
import type { ByteSource } from '../core/media/byte-source.ts';
import { imagesInFile } from '../core/run/image-files.ts';
import { importImages } from '../core/run/import-images.ts';
import type { Sources } from '../core/run/sources.ts';
import { presetScenario } from '../core/scenario/presets.ts';
import { checkScenarioSize } from '../core/scenario/scenario-file.ts';
import type { Scenario } from '../core/systems.ts';
import { TRACE_BLOCK_BYTES } from '../core/workload/packed-trace.ts';
import { readProjectArchive, type ProjectArchive } from '../storage/project-archive.ts';
import { isProjectFile } from '../storage/project-manifest.ts';
import { sourceOfDescriptor, startOf } from './files.ts';
import { noteInput } from './outputs.ts';
import { withFile } from './program.ts';

export interface SharedRun {
  /** The first one, before any act. */
  scenario: Scenario;
  sources: Sources;
  /** What the user did on the way. */
  acts: Branch['acts'];
  /** The moment at which it was shared, and the state hash there. */
  shared: { moment: number; hash: string } | null;
  /** A project that began with contents that it did not keep. It can only go on from where it was saved. */
  withoutStart: ProjectArchive | null;
}

const LINK = /^(https?:\/\/|(\S*#)?(link|assignment|scenario)=|\d{1,6}\.[\w-]{40})/;

function ofScenario(scenario: Scenario): SharedRun {
  return { scenario, sources: {}, acts: [], shared: null, withoutStart: null };
}

/** The whole address, or what follows its #, or what follows link=. A mail program may have broken it into lines. */
function ofLink(given: string): SharedRun {
  const text = given.replace(/\s/g, '');
  const parameters = new URLSearchParams(
    /^\d/.test(text) ? { link: text } : text.slice(text.indexOf('#') + 1),
  );
  const [link, assignment, preset] = ['link', 'assignment', 'scenario'].map((name) => parameters.get(name));
  if (link !== null) {
    const { story, moment, hash } = decodeLink(link);
    return { ...ofScenario(story.origin), acts: story.branches[0].acts, shared: { moment, hash } };
  }
  if (assignment !== null) return ofScenario(startOfAssignment(assignmentInAddress(assignment)));
  if (preset !== null) return ofScenario(presetScenario(preset));
  throw new InputError('it has no #link=, #assignment= or #scenario=, so it names no run');
}

function ofProject(path: string): SharedRun {
  const file = sourceOfDescriptor(openSync(path, 'r'));
  const archive = readProjectArchive(file);
  function member(name: string): ByteSource {
    const [start, end] = archive.placeOf(name);
    const sizeBytes = end - start;
    return {
      sizeBytes,
      read: (offset, length) => file.read(start + offset, Math.max(0, Math.min(length, sizeBytes - offset))),
    };
  }
  const { checkpoint, story, hash } = archive;
  const packed = archive.trace && member('trace');
  const images = archive.images.flatMap((name, i) => imagesInFile(name, member(`image${i}`)));
  const block = (index: number): Float64Array =>
    new Float64Array(packed?.read(index * TRACE_BLOCK_BYTES, TRACE_BLOCK_BYTES).buffer ?? new ArrayBuffer());
  return {
    scenario: story.origin ?? checkpoint.state.scenario,
    sources: {
      trace: archive.trace && { ...archive.trace, block },
      images: images.length > 0 ? importImages(images) : null,
    },
    acts: story.branches[story.branch].acts,
    shared: { moment: story.moment, hash },
    withoutStart: story.origin ? null : archive,
  };
}

/** Null if it is none of these. A link may be too long for a command line, so it can also lie in a text file. */
export function readSharedRun(name: string): SharedRun | null {
  if (!existsSync(name)) return LINK.test(name.trim()) ? withFile('the link', () => ofLink(name)) : null;
  return withFile(name, () => {
    const start = startOf(name);
    const kind = kindOfFile(start);
    if (kind === 'hand-in')
      throw new InputError('it is a hand-in, which holds only changes; smrlab mark replays it');
    const isLink = LINK.test(decodeText(start).trim());
    if (!isLink && kind !== 'assignment' && !isProjectFile(name, start)) return null;
    noteInput(name);
    if (isProjectFile(name, start)) return ofProject(name);
    (isLink ? checkScenarioSize : checkAssignmentSize)(statSync(name).size);
    const bytes = readFileSync(name);
    return isLink ? ofLink(decodeText(bytes)) : ofScenario(startOfAssignment(decodeAssignment(bytes)));
  });
}
