// The names of an archive's members. They are users' text, in whatever encoding their computer had.

import { decodeUtf8 } from '../../core/base/text.ts';

const MOST_NAME_LENGTH = 1000;
/** The upper half of code page 437, which the zip format prescribes for a name that is not marked as UTF-8. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

/**
 * Takes a name with one character for each byte, or one that is decoded already. macOS writes UTF-8 without
 * marking it as such, and old Windows writes a code page.
 */
export function decodeName(name: string): string {
  if (/[^\0-\xff]/.test(name)) return name.normalize();
  const utf8 = decodeUtf8(Uint8Array.from(name, (char) => char.charCodeAt(0)));
  if (!utf8.includes('\ufffd')) return utf8.normalize();
  // No real name has these control characters, but in the code page they are the commonest accented letters.
  return /[\x80-\x9f]/.test(name)
    ? name.replace(/[\x80-\xff]/g, (char) => CP437[char.charCodeAt(0) - 128])
    : name;
}

/** A name that is safe to print: it cannot start a new line, steer a terminal or turn the text round. */
export function nameOf(bytes: Uint8Array): string {
  return decodeName(String.fromCharCode(...bytes.subarray(0, MOST_NAME_LENGTH)))
    .replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, '\ufffd')
    .replaceAll('\\', '/')
    .replace(/^(\.?\/)+/, '');
}
