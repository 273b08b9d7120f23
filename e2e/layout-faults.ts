// Finds what a layout has got wrong, whatever the page shows. Text that is drawn on a canvas is beyond it.

/** It runs in the page, so it uses nothing from outside itself. Each fault is a sentence. */
export function findLayoutFaults() {
  const SLACK = 1.5;
  const LEAST_PICTURE = { width: 100, height: 60 };
  /** These pictures have one dimension, so they may be low. */
  const STRIPS = '.timeline, .workload, .bar, .member';
  const LEAST_STRIP_HEIGHT = 20;
  /** Text must stay inside these, though they do not cut it off. */
  const FRAMES = '.panel, .modal, .notice, button';

  const faults = new Set();
  const root = document.documentElement;
  const report = (element, fault) => {
    const place = element.closest('section[aria-label], [role=dialog], [role=group], header');
    faults.add(`${place?.ariaLabel ?? place?.closest('section')?.ariaLabel ?? 'The page'}: ${fault}`);
  };
  const quote = (text) => `“${text.trim().slice(0, 50)}”`;
  const scrolls = (overflow) => overflow === 'auto' || overflow === 'scroll';
  const AXES = [
    { start: 'left', end: 'right', overflow: 'overflowX' },
    { start: 'top', end: 'bottom', overflow: 'overflowY' },
  ];

  /** The first ancestor that the text reaches out of, before any that scrolls to it. */
  function cutterOf(element, box, { start, end, overflow }) {
    // A line's box is taller than its letters.
    const slack =
      start === 'top' ? Math.max(SLACK, parseFloat(getComputedStyle(element).fontSize) / 4) : SLACK;
    for (let each = element; each !== document.body; each = each.parentElement) {
      const style = getComputedStyle(each);
      if (style.display === 'contents') continue;
      if (scrolls(style[overflow])) return null;
      const frame = each.getBoundingClientRect();
      const isOutside = box[start] < frame[start] - slack || box[end] > frame[end] + slack;
      if (isOutside && (style[overflow] !== 'visible' || each.matches(FRAMES))) return each;
    }
    return start === 'left' && (box.left < -SLACK || box.right > root.clientWidth + SLACK) ? root : null;
  }

  function checkText(node) {
    const element = node.parentElement;
    if (!node.data.trim() || !element.checkVisibility({ visibilityProperty: true })) return;
    const range = new Range();
    range.selectNodeContents(node);
    const box = range.getBoundingClientRect();
    // Text for screen readers alone has no size, or lies in a box that has none.
    if (box.width === 0 || element.getBoundingClientRect().width <= 1) return;
    const cutter = cutterOf(element, box, AXES[0]) ?? cutterOf(element, box, AXES[1]);
    if (!cutter) return;
    const hasEllipsis = getComputedStyle(cutter).textOverflow === 'ellipsis';
    const name = cutter.getAttribute('class') ?? cutter.localName;
    report(element, `${quote(node.data)} ${hasEllipsis ? 'ends in an ellipsis' : `does not fit in ${name}`}`);
  }

  function checkSelect(select) {
    const ARROW = 20;
    const { fontSize, fontFamily, paddingLeft, paddingRight } = getComputedStyle(select);
    const pen = new OffscreenCanvas(1, 1).getContext('2d');
    pen.font = `${fontSize} ${fontFamily}`;
    const text = select.selectedOptions[0]?.text ?? '';
    const room = select.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight) - ARROW;
    if (pen.measureText(text).width > room + SLACK) report(select, `${quote(text)} does not fit in its list`);
  }

  function checkPicture(picture) {
    const { clientWidth: width, clientHeight: height } = picture;
    const leastHeight = picture.closest(STRIPS) ? LEAST_STRIP_HEIGHT : LEAST_PICTURE.height;
    if (height < leastHeight || width < LEAST_PICTURE.width)
      report(picture, `a picture is squeezed to ${width} by ${height}`);
  }

  if (root.scrollWidth > root.clientWidth) report(root, `it is ${root.scrollWidth} wide`);
  const shown = (selector) =>
    [...document.querySelectorAll(selector)].filter((each) => each.checkVisibility());
  for (const each of shown('.run, .modal, .compare, .sweep'))
    if (each.scrollWidth > each.clientWidth + SLACK) report(each, `${each.className} scrolls sideways`);
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) checkText(texts.currentNode);
  shown('select').forEach(checkSelect);
  shown('canvas, .fill > svg').forEach(checkPicture);
  return [...faults];
}

/** The controls that are too small for a finger. A link in a sentence is let off. */
export function findSmallTargets() {
  const LEAST = 32;
  return [...document.querySelectorAll('button:not(.link), select, input[type=text], input[type=range]')]
    .filter((each) => each.checkVisibility() && Math.min(each.offsetWidth, each.offsetHeight) < LEAST)
    .map((each) => `${each.ariaLabel ?? each.innerText} is ${each.offsetWidth} by ${each.offsetHeight}`);
}
