#!/usr/bin/env node
import { Command } from 'commander';
import { assignmentCommand } from './assignment.ts';
import { classroomCommands } from './classroom.ts';
import { ediCommand } from './edi.ts';
import { fsCommand } from './fs.ts';
import { fsckCommand } from './fsck.ts';
import { galleryCommand } from './gallery.ts';
import { iologCommand } from './iolog.ts';
import { markCommand } from './mark.ts';
import { runProgram } from './program.ts';
import { runCommand } from './run.ts';
import { serveCommand } from './serve.ts';
import { settingsCommand } from './settings.ts';
import { shellCommand } from './shell.ts';
import { sweepCommand } from './sweep.ts';
import { systemCommands } from './systems.ts';
import { traceCommand } from './trace.ts';

const program = new Command('smrlab').description('A simulator of shingled disks and bcache.');
for (const command of [
  serveCommand(),
  runCommand(),
  sweepCommand(),
  traceCommand(),
  iologCommand(),
  shellCommand(),
  settingsCommand(),
  galleryCommand(),
  ...systemCommands(),
  fsckCommand(),
  ediCommand(),
  fsCommand(),
  ...classroomCommands(),
  assignmentCommand(),
  markCommand(),
])
  program.addCommand(command);
await runProgram(program);
