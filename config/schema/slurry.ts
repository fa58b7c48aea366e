import { z } from 'zod';
import { parseConcentration } from '../concentration.ts';
import { MEASURES } from '../measures.ts';
import { byShape } from './by-shape.ts';
import { between, possible, quantity, readQuantity } from './quantity.ts';

const gelStress = between('pressure', '0 Pa', '5 kPa');

const GEL_POINT = 'Write each point as [time at rest, stress], such as [8 h, 12 Pa].';

export const slurrySchema = z.strictObject({
  solidsDensity: possible(MEASURES.solidsDensity).optional().describe('The density of the particles.'),
  d50: possible(MEASURES.d50).optional().describe('The median particle size.'),
  concentration: readQuantity('concentrationByVolume', parseConcentration)
    .optional()
    .describe('Solids by volume (27 %) or by weight (64 %wt). Stands in where there is no density sensor.'),
  fines: possible(MEASURES.share).optional().describe('The share of the solids finer than 75 um.'),
  d85: possible(MEASURES.d50).optional().describe('The size that 85 % of the solids pass.'),
  sieve: z
    .array(
      z.tuple(
        [possible(MEASURES.d50), possible(MEASURES.share)],
        'Write each sieve as [size, share passing], such as [150 um, 42 %].',
      ),
    )
    .min(2, 'Give at least two sieves.')
    .optional()
    .describe('Points of [size, share passing], in place of d50, d85 and fines.'),
  grainShape: z
    .enum(['angular', 'round'])
    .default('angular')
    .describe('angular for crushed ore, round for natural sand.'),
  sizeSpread: z.number().min(1).optional().describe('The spread of particle sizes, d85/d50.'),
  solidsBulkModulus: between('pressure', '1 GPa', '1000 GPa').prefault('100 GPa').describe('Of the particles.'),
  temperature: between('temperature', '-5 degC', '100 degC')
    .prefault('20 degC')
    .describe("Sets water's density, viscosity and vapour pressure."),
  carrierDensity: possible(MEASURES.carrierDensity).optional().describe("Replaces water's density."),
  carrierViscosity: possible(MEASURES.viscosity).optional().describe("Replaces water's viscosity."),
  carrierBulkModulus: between('pressure', '10 MPa', '50 GPa').prefault('2.19 GPa').describe("Water's by default."),
  vapourPressure: quantity('pressure').optional().describe("Replaces water's. Mark it absolute: 2.3 kPa(a)."),
  yieldStress: between('pressure', '0 Pa', '5 kPa').optional().describe('Of a Bingham slurry.'),
  plasticViscosity: between('viscosity', '0.01 cP', '1000 Pa.s').optional().describe('Of a Bingham slurry.'),
  settingTime: between('duration', '1 min', '30 d')
    .optional()
    .describe('Of a binder: the time from entering the line until it can no longer be pumped.'),
  gelStrength: byShape(
    { single: gelStress, list: z.array(z.tuple([quantity('duration'), gelStress], GEL_POINT)).min(1) },
    'The stress that starts it moving after a rest: one figure, or points of [time at rest, stress].',
  ).optional(),
});

export type SlurryEntry = z.output<typeof slurrySchema>;
