// Logarithm and exponential from + − × ÷ alone. JavaScript engines may round Math.log, Math.exp and
// Math.pow differently, and one different bit would give the browser and Node different runs.

export function ln(value: number): number {
  let exponent = 0;
  let x = value;
  for (; x > 256; x /= 256) exponent += 8;
  for (; x > Math.SQRT2; x /= 2) exponent++;
  for (; x < Math.SQRT1_2; x *= 2) exponent--;
  const s = (x - 1) / (x + 1);
  let series = 0;
  for (let k = 21; k >= 1; k -= 2) series = series * s * s + 1 / k;
  return 2 * s * series + exponent * Math.LN2;
}

export function exp(value: number): number {
  let doublings = Math.round(value / Math.LN2);
  const rest = value - doublings * Math.LN2;
  let result = 1;
  for (let k = 14; k >= 1; k--) result = 1 + (result * rest) / k;
  for (; doublings > 0; doublings--) result *= 2;
  for (; doublings < 0; doublings++) result /= 2;
  return result;
}
