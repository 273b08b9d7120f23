// A stream in a line, for the list of phases.

import { formatBytes, formatCount, formatDuration, plural } from '../../core/base/units.ts';
import {
  hasLimit,
  withDefaults,
  type FullStream,
  type StreamSettings,
} from '../../core/workload/phases/phases.ts';
import { parseList } from '../../core/workload/phases/request-list.ts';

function describeRequests({ pattern, sizes, read_percent, discard_percent, list }: FullStream): string {
  if (list) return `a list of ${plural(parseList(list).length, 'request')}`;
  const what =
    read_percent === 100
      ? 'reads'
      : discard_percent === 100
        ? 'discards'
        : read_percent === 0
          ? 'writes'
          : `requests, ${read_percent}% reads`;
  return `${pattern} ${sizes.includes(':') ? 'mixed' : sizes} ${what}`;
}

function describeLimit(stream: FullStream): string {
  const { requests, bytes, runtime, passes } = stream;
  const limits = [
    requests > 0 && `${formatCount(requests)} of them`,
    !/^0%?$/.test(bytes) && `${bytes}${bytes.endsWith('%') ? ' of its span' : ''}`,
    runtime > 0 && `for ${formatDuration(runtime)}`,
  ].filter(Boolean);
  if (!hasLimit(stream)) return 'meanwhile';
  return limits.join(' or ') || (passes === 1 ? 'once' : `${formatCount(passes)} times`);
}

function describeExtras(stream: FullStream): string[] {
  const rate = stream.read_rate + stream.write_rate + stream.discard_rate;
  return [
    stream.gap !== 0 && 'with gaps',
    stream.files > 1 && `in ${formatCount(stream.files)} files`,
    stream.zone_mode === 'zbd' && 'by the rules of zones',
    stream.zone_mode === 'strided' && 'zone by zone',
    stream.discard_first && 'each after a discard',
    stream.verify && 'read back',
    rate > 0 && `limited to ${formatBytes(rate)}/s`,
    stream.flow > 0 && `with a flow of ${stream.flow}`,
    stream.after !== '' && `after stream ${stream.after}`,
  ].filter((text) => text !== false);
}

export function describeStream(settings: StreamSettings): string {
  const stream = withDefaults(settings);
  const what = [describeRequests(stream), ...describeExtras(stream)].join(', ');
  return `${stream.copies > 1 ? `${stream.copies} × ` : ''}${what}; ${describeLimit(stream)}`;
}
