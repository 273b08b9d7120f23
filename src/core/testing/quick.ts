/** CI sets it, to take about 20 minutes. Browser and kernel tests marked @slow are then left out. */
export const isQuick = Boolean(process.env.SMRLAB_QUICK);

/** All the cases, or in a quick run the first few. */
export function fewer(cases, count) {
  return isQuick ? cases.slice(0, count) : cases;
}
