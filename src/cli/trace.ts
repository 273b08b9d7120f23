// `smrlab trace`, and the flags that say how a trace is read.

import { Command, InvalidArgumentError, Option } from 'commander';
import { listingOf } from '../adapters/unpack/choice.ts';
import type { PackedTraceOptions } from '../adapters/unpack/trace-files.ts';
import { InputError, messageOf } from '../core/base/errors.ts';
import { formatBytes, formatCount, formatDuration } from '../core/base/units.ts';
import { describeZoneCounts, nameOfRequest } from '../core/base/zone-commands.ts';
import { describeFlags, describeProcesses } from '../core/workload/trace-text.ts';
import { TRACE_FORMATS } from '../core/workload/traces/file-rows.ts';
import {
  ACTIONS,
  parseColumns,
  parseUnit,
  parseZoneSize,
  TIME_UNITS,
} from '../core/workload/traces/options.ts';
import type { TraceResult } from '../core/workload/traces/survey.ts';
import { isJobFile } from './files.ts';
import { collect, print } from './program.ts';
import { listMembers, surveyTrace } from './trace-file.ts';

const MOST_DEVICES_LISTED = 20;
const MOST_PROCESSES_LISTED = 5;

function flagValue<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };
}

function readFlag(text: string): number {
  if (text === '0' || text === '1') return Number(text);
  throw new InvalidArgumentError('It is 0 or 1.');
}

export function withTraceOptions(command: Command): Command {
  return command
    .optionsGroup('Reading a trace:')
    .option(
      '--member <name>',
      'in a tar or zip archive: a file, a folder or a pattern such as "web_*"; it can be given again',
      collect,
    )
    .addOption(
      new Option('--format <name>', 'if it is not recognised').choices(TRACE_FORMATS.map(({ name }) => name)),
    )
    .option(
      '--columns <list>',
      'by name or number, such as time=1,op=Type,offset=4,size=5,device=host+disk,process=pid,flags=none',
      flagValue(parseColumns),
    )
    .addOption(new Option('--time-unit <unit>', 'of the timestamps').choices(Object.keys(TIME_UNITS)))
    .option('--offset-unit <unit>', 'bytes, sectors, or a size such as 4k', flagValue(parseUnit))
    .option('--size-unit <unit>', 'likewise', flagValue(parseUnit))
    .option('--read-flag <0|1>', 'where the op is a number, the one that means a read', readFlag)
    .addOption(new Option('--every-op <op>', 'for oracleGeneral, which has none').choices(['read', 'write']))
    .addOption(
      new Option(
        '--action <letter>',
        'the block event to count; by default the first that the file has',
      ).choices(ACTIONS),
    )
    .option(
      '--zone-size <size>',
      'of the zoned disk that was traced, if the trace does not settle it',
      flagValue(parseZoneSize),
    )
    .option('--skip-bad-rows', 'count the rows that cannot be read, and go on')
    .optionsGroup('Options:');
}

function linesOf({ summary, glimpse }: TraceResult): string[] {
  const { deviceList } = summary;
  const unlisted = deviceList.length - MOST_DEVICES_LISTED;
  const lines = [
    ['Format', `${summary.format}: ${TRACE_FORMATS.find(({ name }) => name === summary.format)?.title}`],
    ['Requests', `${formatCount(summary.requests)} in ${formatDuration(summary.durationUs)}`],
    ['Reads', `${formatCount(summary.reads)}, ${formatBytes(summary.bytesRead)}`],
    ['Writes', `${formatCount(summary.writes)}, ${formatBytes(summary.bytesWritten)}`],
    ['Discards', formatCount(summary.discards)],
    ['Flushes', formatCount(summary.flushes)],
    ...(summary.zoneCommands ? [['Zones', describeZoneCounts(summary.zoneCommands)]] : []),
    ['Processes', describeProcesses(summary, MOST_PROCESSES_LISTED)],
    ['Flags', describeFlags(summary)],
    ...deviceList
      .slice(0, MOST_DEVICES_LISTED)
      .map(({ name, requests, highestEndOffset, touchedBytes }, i) => [
        i === 0 ? 'Devices' : '',
        `${JSON.stringify(name)}: ${formatCount(requests)} requests, up to ${formatBytes(highestEndOffset)}, ${formatBytes(touchedBytes)} if compacted`,
      ]),
    ...(unlisted > 0 ? [['', `and ${formatCount(unlisted)} more; --json lists them`]] : []),
    ...glimpse.first.map(({ timeUs, operation, offsetBytes, lengthBytes, zoneCommand }, i) => [
      i === 0 ? 'First rows' : '',
      `${formatDuration(Math.max(0, timeUs))}: ${nameOfRequest({ operation, zoneCommand })}${operation === 'flush' ? '' : ` ${lengthBytes} bytes at ${offsetBytes}`}`,
    ]),
    ...summary.notes.map((note, i) => [i === 0 ? 'Notes' : '', note]),
  ];
  return lines.map(([label, text]) => label.padEnd(12) + text);
}

export function traceCommand(): Command {
  return withTraceOptions(new Command('trace'))
    .description('say what a trace holds')
    .argument(
      '<files...>',
      'plain, or packed with gzip, bzip2, xz, zstd, zip or tar; several are merged by time; - is standard input',
    )
    .option('--json', 'print one JSON object')
    .option('--list-members', 'list what an archive holds, and read no trace')
    .action(
      async (paths: string[], options: PackedTraceOptions & { json?: boolean; listMembers?: boolean }) => {
        if (options.listMembers) {
          const members = await listMembers(paths);
          return print(options.json ? [JSON.stringify({ members }, null, 2)] : listingOf(members));
        }
        if (isJobFile(paths[0]))
          throw new InputError(`${paths[0]} is a fio job file, and no trace; smrlab run --workload plays it`);
        const result = await surveyTrace(paths, options);
        print(options.json ? [JSON.stringify(result.summary, null, 2)] : linesOf(result));
      },
    );
}
