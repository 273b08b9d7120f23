/** In a list that is sorted by `end`: the first item that ends beyond the position, or the list's length. */
export function firstEndingAfter(items: readonly { readonly end: number }[], position: number): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (items[middle].end > position) high = middle;
    else low = middle + 1;
  }
  return low;
}
