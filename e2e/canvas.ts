/** The share of a canvas that has one of the theme's colours. */
export function shareOf(canvas, colour) {
  return canvas.evaluate((element, name) => {
    const wanted = parseInt(getComputedStyle(element).getPropertyValue(`--${name}`).trim().slice(1), 16);
    const { data } = element.getContext('2d').getImageData(0, 0, element.width, element.height);
    let count = 0;
    for (let i = 0; i < data.length; i += 4)
      if (data[i + 3] === 255 && ((data[i] << 16) | (data[i + 1] << 8) | data[i + 2]) === wanted) count++;
    return count / (data.length / 4);
  }, colour);
}
