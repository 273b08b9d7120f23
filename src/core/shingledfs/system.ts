// ShingledFS as a system: a file system that appends whole files to the bands of one disk.

import { InputError } from '../base/errors.ts';
import { FILE_COMMANDS } from '../files/commands.ts';
import { faultLines } from '../system/command.ts';
import type { Findings, NamedImage } from '../system/images.ts';
import type { System } from '../system/system.ts';
import { traitsOfDisks, type Traits } from '../system/traits.ts';
import type { VolumeDiskState } from '../system/volume-disks.ts';
import { BAND_COMMANDS } from './band-commands.ts';
import { FS_TOPICS, type FsEvent } from './events.ts';
import { FS_FIELDS, type FsScenario } from './fields.ts';
import { isShingledFs } from './format/layout.ts';
import { HANDLE_COMMANDS } from './handle-commands.ts';
import { planMount } from './image/mount-plan.ts';
import { checkFileSystem } from './image/scan.ts';
import { FS_PRESETS } from './presets.ts';
import { fileLines } from './report.ts';
import { fsRules } from './sizing.ts';
import { FileStack, type FileStackState } from './stack.ts';

const NOT_A_BLOCK_DEVICE = 'it is a ShingledFS image, and no bcache device; smrlab fs reads it';

function traits(scenario: FsScenario): Traits {
  const { fs, disk } = scenario;
  const isLog = disk.kind !== 'conventional';
  return {
    ...traitsOfDisks(scenario),
    ignoredSettings: ['disk.count'],
    countsBands: true,
    hasCleaner: isLog,
    hasPlacement: isLog,
    isSizedByStreams: true,
    fileWorkload: fs.workload === 'blocks' ? null : { kind: fs.workload, fileBytes: fs.file_size },
  };
}

function checkImage(images: NamedImage[]): Findings {
  const { name, image } = images.find((each) => isShingledFs(each.image)) ?? images[0];
  if (images.length > 1) throw new InputError(`${name}: ${NOT_A_BLOCK_DEVICE}`);
  try {
    return checkFileSystem(image);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

/** Version 1 had a field for every system, and kept the disk apart. */
function fromVersion1({ disks, files }: { disks: VolumeDiskState[]; files: FileStackState }): FileStackState {
  return { ...files, disk: disks[0].disk };
}

export const SHINGLEDFS: System<FsScenario, FileStack, FsEvent & { disk: number }> = {
  name: 'shingledfs',
  title: 'ShingledFS',
  section: { name: 'fs', fields: FS_FIELDS },
  presets: FS_PRESETS,
  filesPreset: FS_PRESETS[0].name,
  traits,
  planVolumes: (_, wanted) => ({ ...wanted, count: 1 }),
  rules: fsRules,
  build: (plan, saved) => new FileStack(plan, saved),
  migrations: [fromVersion1],
  commands: { ...FILE_COMMANDS, ...BAND_COMMANDS, ...HANDLE_COMMANDS },
  check: ({ stack }) => faultLines(checkFileSystem(stack.disks[0]).faults),
  topics: FS_TOPICS,
  reportLines: fileLines,
  images: { recognises: isShingledFs, check: checkImage, import: NOT_A_BLOCK_DEVICE, mount: planMount },
};
