#!/usr/bin/env node
import { Command } from 'commander';
import { runProgram } from './program.ts';
import { runCommand } from './run.ts';
import { serveCommand } from './serve.ts';
import { settingsCommand } from './settings.ts';

await runProgram(
  new Command('smrlab')
    .description('A simulator of shingled disks and bcache.')
    .addCommand(runCommand())
    .addCommand(serveCommand())
    .addCommand(settingsCommand()),
);
