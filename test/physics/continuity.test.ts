import fc from 'fast-check';
import { expect, it } from 'vitest';
import { conditionsIn } from '../../src/physics/deposition/conditions.ts';
import { firstGuess } from '../../src/physics/deposition/first-guess.ts';
import { mixtureDensity } from '../../src/physics/mixture.ts';
import { slurryFriction } from '../../src/physics/settling/slurry-friction.ts';

const NUDGE = 1.005;
/** Beyond this, half a per cent of the fines is a large part of the grains that settle. */
const MOST_FINES = 0.84;
const between = (from, to) => fc.integer({ min: 0, max: 1e6 }).map((share) => from * (to / from) ** (share / 1e6));
const change = (from, to) => Math.abs(to / from - 1);

/** The sizes follow Rosin and Rammler's law, and a config may leave out the fines, d85 or both. */
const slurries = fc
  .record({
    diameter: between(0.08, 1),
    carrierDensity: between(995, 1200),
    carrierViscosity: between(7e-4, 3e-3),
    concentration: between(0.03, 0.4),
    density: between(1500, 7500),
    d50: between(2e-5, 2e-3),
    slope: between(0.7, 2),
    known: fc.subarray(['fines', 'spread']),
  })
  .map(({ slope, known, ...inputs }) => ({
    ...inputs,
    ...(known.includes('fines') && { fines: 1 - 0.5 ** ((75e-6 / inputs.d50) ** slope) }),
    ...(known.includes('spread') && { sizeSpread: (Math.log(0.15) / Math.log(0.5)) ** (1 / slope) }),
  }))
  .filter(({ fines = 0 }) => fines < MOST_FINES);

function modelOf({ diameter, density, d50, fines = 0, sizeSpread, ...carrier }) {
  const slurry = { ...carrier, solids: { density, d50, finesFraction: fines, sizeSpread } };
  const mixture = mixtureDensity(slurry, slurry.concentration);
  return {
    deposit: firstGuess(conditionsIn(diameter, slurry, slurry.solids, slurry.concentration)).velocity,
    friction(speed) {
      const { fluid, solids } = slurryFriction({ diameter, roughness: 45e-6 }, slurry, mixture, speed);
      return fluid + solids;
    },
  };
}

it('moves the first guess by under 3 %, and friction by under 6 %, for half a per cent in any input', () => {
  const property = fc.property(slurries, (inputs) => {
    const before = modelOf(inputs);
    const speed = Math.max(1, 1.1 * before.deposit);
    for (const name in inputs) {
      const after = modelOf({ ...inputs, [name]: NUDGE * inputs[name] });
      expect(change(before.deposit, after.deposit), name).toBeLessThan(0.03);
      expect(change(before.friction(speed), after.friction(speed)), name).toBeLessThan(0.06);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

const CONCENTRATE = { diameter: 0.25, carrierDensity: 998, carrierViscosity: 1e-3, density: 4900, d50: 150e-6 };

it.each([
  ['concentration', 0.05, 0.35, {}],
  ['d50', 100e-6, 500e-6, {}],
  ['density', 2600, 9000, {}],
  ['d50', 50e-6, 120e-6, { density: 2700, fines: 0.4 }],
  ['fines', 0.3, 0.7, { density: 2700, d50: 100e-6 }],
  ['fines', 0.7, 0.95, { density: 2700, d50: 40e-6, sizeSpread: 2.2 }],
])('has no jump as %s goes from %d to %d', (name, from, to, others) => {
  const at = (value) => modelOf({ ...CONCENTRATE, concentration: 0.28, ...others, [name]: value });
  for (let value = from; value < to; value *= NUDGE) {
    const [before, after] = [at(value), at(NUDGE * value)];
    expect(change(before.deposit, after.deposit), `at ${value}`).toBeLessThan(0.03);
    expect(change(before.friction(2), after.friction(2)), `at ${value}`).toBeLessThan(0.06);
  }
});
