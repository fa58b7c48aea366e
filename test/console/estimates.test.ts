import { expect, it } from 'vitest';
import { SCREENS } from '../../src/console/address.ts';
import { useBrowser } from '../support/browser.ts';
import { layoutFaults } from '../support/layout.ts';
import { describeWith } from '../support/programs.ts';
import { servePlant } from '../support/served-plant.ts';
import { tailingsKeys, turnDown } from '../support/settling-run.ts';

describeWith(['chromium'], "the estimator's doubts, in the console", () => {
  const open = useBrowser();

  it('calls no line clean whose bed is likely, and then shows the fit, the pump and the scatter', async () => {
    const plant = await servePlant({
      lines: [{ id: 'tailings', ...tailingsKeys(), deposition: { velocity: '3.4 m/s' } }],
      metrics: { every: '1 min' },
      simulation: { slurry: 'settling', laws: { depositVelocity: 2.6 }, every: 10 },
    });
    const [line] = plant.plants;
    // The flow is then above the true deposit velocity, and well under the config's.
    line.schedule([
      { at: 0, set: 'pumpHead', to: 0.9 },
      { at: 4800, set: 'flow', to: 1.06, of: 'deposit-flow', over: 300 },
    ]);
    await plant.run(6000);
    const page = await open(`${plant.url}/#profile`, { viewport: { width: 390, height: 844 } });
    await page
      .getByRole('article', { name: 'Deposition risk' })
      .getByText(/probably between .* A bed is likely/)
      .waitFor();
    expect(await page.getByLabel('Bed by span').textContent()).not.toContain('None');
    await page.keyboard.press(SCREENS.solids.key);
    await page.getByText('A bed is likely at this flow').waitFor();
    await page.getByText('No bed has been seen yet').waitFor();

    line.schedule(turnDown(0.85, 3000));
    await plant.run(6000);
    await page.getByText('Fitted by SFLA to 1 bed').waitFor();
    expect(await layoutFaults(page)).toEqual([]);
    await page.keyboard.press(SCREENS.pumps.key);
    await page.getByText(/P-1 has given (8|9|10|11|12) % less head than its curve/).waitFor();
    await page.keyboard.press(SCREENS.sensors.key);
    const scatter = page.getByLabel('Fit of the model');
    await scatter.getByText('No step of the estimator has failed').waitFor();
    expect(await scatter.locator('tbody tr').count()).toBe(4);
  });
});
