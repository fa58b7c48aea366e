import { expect, it } from 'vitest';
import { useBrowser } from '../support/browser.ts';
import { layoutFaults } from '../support/layout.ts';
import { until } from '../support/network.ts';
import { describeWith } from '../support/programs.ts';
import { MARKUP, servePlant } from '../support/served-plant.ts';

const button = (within, name) => within.getByRole('button', { name, exact: true });
const figure = async (page, label) =>
  parseFloat((await page.locator(`.figures dt:text-is("${label}") + dd`).textContent()).replace('−', '-'));

describeWith(['chromium'], 'looking ahead in the console', () => {
  const open = useBrowser();

  it('moves a water batch along the line with the slider', async () => {
    const plant = await servePlant();
    plant.plants[0].schedule([{ at: 60, set: 'solids', to: 0, over: 10 }]);
    await plant.run(300);
    const page = await open(`${plant.url}/#forecast`);
    const frontX = async () => (await page.locator('.drawing .front').first().boundingBox()).x;
    const [place, pressure] = [await frontX(), await figure(page, 'Inlet pressure')];
    await page.getByLabel('Time ahead').fill('16');
    await page.locator('output').getByText('In ').waitFor();
    // Half a transit moves the front half of the drawing's length.
    expect(((await frontX()) - place) / (await page.locator('.drawing .sky').boundingBox()).width).toBeCloseTo(0.5, 1);
    expect(await figure(page, 'Inlet pressure')).toBeLessThan(pressure);
  });

  it('tries a flow in US units on a phone, refuses an absurd one, and marks the trial', async () => {
    const plant = await servePlant();
    await plant.run(120);
    const page = await open(`${plant.url}/#forecast`, { viewport: { width: 390, height: 844 } });
    await page.locator('.drawing svg').waitFor();
    await page.keyboard.press('u');
    await button(page, 'What if…').click();
    await page.getByLabel('Flow (gpm)').fill('9e9');
    await button(page, 'Show').click();
    await page
      .getByRole('dialog')
      .getByText(/^Flow must be from .* to .*gpm on this line/)
      .waitFor();
    // 933 gpm is 1.2 m/s in a bore of 250 mm, and solids settle at 1.5.
    await page.getByLabel('Flow (gpm)').fill('933');
    await button(page, 'Show').click();
    await page.getByText('What if: flow 933 gpm.').waitFor();
    expect(Math.abs((await figure(page, 'Deposition margin')) + 20)).toBeLessThan(3);
    await page.getByText(/^Solids will settle/).waitFor();
    expect(await layoutFaults(page)).toEqual([]);
    expect(plant.service.alarms()).toEqual([]);
    await button(page, 'Back to the real line').click();
    await page.getByText('No limit ahead').waitFor();
  });

  it('holds a recording at an instant, says so, and takes its silence for no fault', async () => {
    const settings = { alarms: { sensorFault: { silence: '1 s' } } };
    const [held, live] = [await servePlant({ ...settings, recording: 'held' }), await servePlant(settings)];
    await held.run(30);
    await live.run(30);
    const page = await open(`${held.url}/#forecast`);
    await page.getByText('A recording, not the live plant.').waitFor();
    await until('the live line to alarm', () => live.service.alarms().length > 0);
    expect(held.service.alarms()).toEqual([]);
  });

  it('declares a planned stop and ends it, and works out a restart and a surge', async () => {
    const gelStrength = [
      ['0 h', '5 Pa'],
      ['8 h', '20 Pa'],
    ];
    const plant = await servePlant({
      slurry: { gelStrength },
    });
    await plant.run(120);
    const page = await open(`${plant.url}/#stop`, { viewport: { width: 390, height: 844 } });
    await page.locator('.drawing svg').waitFor();
    await button(page, 'Declare a stop…').click();
    await page.getByLabel('Reason').fill(MARKUP);
    await button(page, 'Declare').click();
    await page.getByLabel('Planned stop').getByText(`local: ${MARKUP}`).waitFor();
    const [{ planned_stop, time }] = plant.service.lines();
    expect(planned_stop.until - time).toBeCloseTo(4 * 3_600_000, -4);
    await button(page, 'End the plan').click();
    await page.getByText('None is declared').waitFor();

    await button(page, 'Length of stop…').click();
    await page.getByLabel('After a stop of').fill('5');
    await button(page, 'Show').click();
    await page.locator('.figures').getByText('Restart after 5 h').waitFor();

    await button(page, 'Valve or pump trip…').click();
    await page.getByLabel('Closing time').fill('0.5');
    await button(page, 'Show').click();
    await page.getByText('the outlet valve shuts in 0.5 s').waitFor();
    // Joukowsky: about 1330 kg/m³ × 1100 m/s × 2 m/s, on top of the running pressure.
    expect(await figure(page, 'Nearest to its limit')).toBeGreaterThan(2900);
    expect(await layoutFaults(page)).toEqual([]);
  });
});
