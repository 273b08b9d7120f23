#!/usr/bin/env node
import { createCommand } from './edi.ts';
import { runProgram } from './program.ts';

await runProgram(createCommand('edicreate'));
