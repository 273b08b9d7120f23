import { InputError } from '../../core/base/errors.ts';
import { decodeText } from '../../core/base/text.ts';
import { MAX_POLICY_LENGTH } from '../../core/policy/policy.ts';

/** The text of a policy's file. A character takes at most four bytes. */
export async function readPolicyFile(file: File): Promise<string> {
  if (file.size > 4 * MAX_POLICY_LENGTH) throw new InputError(`${file.name} is too large to be a policy`);
  return decodeText(new Uint8Array(await file.arrayBuffer())).replace(/\r\n?/g, '\n');
}
