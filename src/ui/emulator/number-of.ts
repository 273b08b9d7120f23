import { InputError, quote } from '../../core/base/errors.ts';

export function numberOf(text: string, name: string): number {
  if (/^\d{1,15}$/.test(text.trim())) return Number(text);
  throw new InputError(`${name} is ${quote(text)}, which is not a whole number`);
}
