// Working the Policy tab, on a small log.

import { expect } from './lab.ts';

export async function typePolicy(lab, source) {
  if (!(await lab.page.getByLabel('Policy source').isVisible())) await lab.button('Policy').click();
  await lab.page.getByLabel('Policy source').click();
  await lab.page.keyboard.press('ControlOrMeta+A');
  await lab.page.keyboard.insertText(source);
}

export async function usePolicy(lab, source, button = 'Use from here') {
  await typePolicy(lab, source);
  await lab.button(button).click();
  await expect(lab.page.getByTestId('policy-status')).toContainText('The run uses this policy');
}

export async function startLog(lab, changes, speed = '0.01×') {
  await lab.page.getByLabel('Explain').uncheck();
  await lab.startScenario('smr-log');
  await lab.setSpeed(speed);
  await lab.apply(changes);
  await lab.pause();
}
