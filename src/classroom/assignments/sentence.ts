/** A cause, such as an error gives, as a sentence. The path of a setting keeps its small letter. */
export function sentenceOf(cause: string): string {
  const text = /^\w+\./.test(cause) ? cause : cause.charAt(0).toUpperCase() + cause.slice(1);
  return /[.?]$/.test(text) ? text : `${text}.`;
}
