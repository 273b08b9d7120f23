// Tells the output of an administrator's tools from a scenario, a job file or a trace. It is kept apart from the
// readers, which the page loads only when it needs them.

import { InputError } from '../base/errors.ts';
import { MIB } from '../base/units.ts';

export const REPORT_TOOLS =
  'bcache-status, bcache-super-show, grep -r . in bcache’s sysfs folders, blkzone report or zbd report';

/** A report of 500,000 zones fits. */
export const MAX_REPORT_BYTES = 64 * MIB;

const SYSFS_FILES =
  'cache_mode|cache_available_percent|cache_replacement_policy|sequential_cutoff|dirty_data|nbuckets|bucket_size|writeback_(?:percent|rate|running)|cache_hit_ratio|priority_stats';

/** Each is a piece of a line that only these tools write. */
const SIGNS = [
  /--- (?:bcache|backing device|cache device) ---/,
  /(?:total cache size|bucket size|evictable cache|sequential cutoff)\s+\d/,
  /(?:cache mode|replacement policy)\s[a-z\s]{0,60}\[[a-z]+\]/,
  /(?:sb\.magic|cset\.uuid|dev\.(?:sectors_per_bucket|cache\.\w+|data\.\w+))\s/,
  new RegExp(`(?:^|[\\s/>\`])(?:${SYSFS_FILES})(?::| <==|\\t|  )`),
  /\/bcache\/[\w/*-]{1,120}(?::| <==)/,
  /cat \/sys\/\S{0,200}bcache\//,
  /queue\/(?:zoned|nr_zones):/,
  /start: 0x[\da-f]+, len /,
  /zone \d+: \w+, ofst \d/,
  /^(?=.*\bzone num\b)(?=.*\bofst\b)/,
  /zone model: host-/,
].map((sign) => new RegExp(sign, 'i'));

const COLOUR = /\p{Cc}\[[\d;]*[mK]/gu;

/** Without a terminal's colours, a web page's escapes, or characters that cannot be seen. */
export function plainLine(text: string): string {
  return text
    .replace(COLOUR, '')
    .replace(/[\u00a0\u2007\u202f]/g, ' ')
    .replace(/(?!\t)[\p{Cc}\p{Cf}]/gu, '')
    .replaceAll('&gt;', '>')
    .replaceAll('&lt;', '<');
}

/** It needs only the start of a file. JSON and binary data are never a report, and nor is what a job file says in its comments. */
export function looksLikeReport(text: string): boolean {
  if (/^\s*\{/.test(text) || text.includes('\0')) return false;
  const isJob = /^\[[^\]\n]+\]\s*^\w+=/m.test(text);
  const lines = text.split(/[\r\n]+/);
  const hasSign = (line: string): boolean => SIGNS.some((sign) => sign.test(line));
  return lines.some((line) => !(isJob && /^\s*[#;]/.test(line)) && hasSign(plainLine(line)));
}

/** For a host to call before it reads a file. */
export function checkReportSize(bytes: number): void {
  if (bytes > MAX_REPORT_BYTES)
    throw new InputError('it is larger than 64 MiB, which is more than any report of a machine');
}
