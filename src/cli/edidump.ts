#!/usr/bin/env node
import { dumpCommand } from './edi.ts';
import { runProgram } from './program.ts';

await runProgram(dumpCommand('edidump'));
