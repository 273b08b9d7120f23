// Users' data, held against a schema. A fault is named with its path.

import * as z from 'zod/mini';
import en from 'zod/v4/locales/en.js';
import { InputError, quote } from '../core/base/errors.ts';
import { isObject } from '../core/base/json.ts';

z.config({ ...en(), jitless: true });

export const count = z.int().check(z.nonnegative());
export const words = (most: number): z.ZodMiniString<string> => z.string().check(z.maxLength(most));

/** Takes any version from 1 to `newest`. The version is looked at first, since a newer one may have any shape. */
export function checked<T>(data: unknown, newest: number, schema: z.ZodMiniType<T>): T {
  const known = newest === 1 ? 'version 1' : `versions 1 to ${newest}`;
  const given = isObject(data) ? data.version : undefined;
  if (given === undefined)
    throw new InputError(`it has no "version"; this release of SMR Lab reads ${known}`);
  if (typeof given === 'string' && /^\d+$/.test(given))
    throw new InputError('its "version" must be a number, with no quotes round it');
  if (!Array.from({ length: newest }, (_, i): unknown => i + 1).includes(given))
    throw new InputError(`its version is ${quote(given)}, and this release of SMR Lab reads ${known}`);
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0];
  const place = path.map((part) => (typeof part === 'number' ? part + 1 : String(part))).join(' ');
  throw new InputError(`${place && `${place}: `}${message}`);
}
