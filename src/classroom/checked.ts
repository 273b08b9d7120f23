// Users' data, held against a schema. A fault is named with its path.

import * as z from 'zod/mini';
import en from 'zod/v4/locales/en.js';
import { InputError, quote } from '../core/base/errors.ts';
import { isObject } from '../core/base/json.ts';

z.config({ ...en(), jitless: true });

export const count = z.int().check(z.nonnegative());
export const words = (most: number): z.ZodMiniString<string> => z.string().check(z.maxLength(most));

/** The version is looked at first, since a newer one may have any shape. */
export function checked<T>(data: unknown, version: number, schema: z.ZodMiniType<T>): T {
  const given = isObject(data) ? data.version : undefined;
  if (given === undefined)
    throw new InputError(`it has no "version"; this release of SMR Lab reads version ${version}`);
  if (given !== version)
    throw new InputError(
      `its version is ${quote(given)}, and this release of SMR Lab reads version ${version}`,
    );
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0];
  const place = path.map((part) => (typeof part === 'number' ? part + 1 : String(part))).join(' ');
  throw new InputError(`${place && `${place}: `}${message}`);
}
