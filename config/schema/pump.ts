import { z } from 'zod';
import { byShape } from './by-shape.ts';
import { filePath } from './file-path.ts';
import { name } from './name.ts';
import { between, positive, quantity } from './quantity.ts';

const MOST_STAGES = 20;

const motorSchema = z.strictObject({
  voltage: between('voltage', '100 V', '36 kV').optional().describe('Between phases. A current tag needs it.'),
  powerFactor: z.number().min(0.3).max(1).default(0.85).describe('cos φ under load.'),
  efficiency: between('fraction', '50 %', '100 %')
    .prefault('95 %')
    .describe('Of the motor, drive and gearbox together.'),
});

const sumpSchema = z.strictObject({
  level: name().describe("The tag of its sump's level."),
  low: z
    .string('Write a level with its unit, such as 25 %.')
    .describe('The level under which it draws air, such as 25 %.'),
});

const commonKeys = {
  id: name().describe("The pump's name."),
  running: name().optional().describe('The tag of the status that is on while it runs. A standby pump needs it.'),
  power: name().optional().describe("The tag of its electrical power: a train's total."),
  current: name().optional().describe("The tag of its motor current: a train's total."),
  motor: motorSchema.prefault({}).describe('Turns power or current into shaft power.'),
  minSuction: quantity('pressure')
    .optional()
    .describe("The least suction pressure of a booster. By default the pipe's minPressure."),
  sump: sumpSchema.optional().describe('Tells a starved pump from a worn one.'),
  glandWater: positive('flow').optional().describe("Seal water that joins the slurry while it runs: a train's total."),
};

const POINT = 'Write each point as [flow, head], such as [400 m3/h, 89.3 m].';
const EFFICIENCY_POINT = 'Write each point as [flow, efficiency], such as [400 m3/h, 68 %].';

const impellerKeys = {
  speed: name().optional().describe('The tag of its speed. Without one it turns at fixedSpeed.'),
  fixedSpeed: positive('rotation').optional().describe('Its speed where no tag gives it. By default ratedSpeed.'),
  ratedSpeed: positive('rotation').describe('The speed of the water curve, such as 700 rpm.'),
  impellerDiameter: between('length', '10 mm', '10 m').describe("The impeller's diameter."),
  waterCurve: z
    .array(z.tuple([quantity('flow'), quantity('length')], POINT))
    .min(2, 'Give at least two points.')
    .describe('Points of [flow, head] on water at rated speed, by rising flow. Of one stage, where there are several.'),
  efficiencyCurve: z
    .array(z.tuple([quantity('flow'), between('fraction', '0 %', '100 %')], EFFICIENCY_POINT))
    .min(1)
    .optional()
    .describe('Points of [flow, efficiency] on water at rated speed, by rising flow.'),
};

const count = z.int().min(1).max(MOST_STAGES);

const stageSchema = z.strictObject({
  count: count.default(1).describe('How many stages are like this.'),
  ...z.object(impellerKeys).partial().shape,
});

const centrifugalSchema = z.strictObject({
  ...commonKeys,
  type: z.literal('centrifugal').optional().describe('The default.'),
  suction: name().optional().describe('The tag of its suction pressure. Without one it draws from an open sump.'),
  discharge: name().describe('The tag of its discharge pressure.'),
  flow: name().describe('The tag of its flow meter.'),
  ...impellerKeys,
  stages: byShape(
    { single: count, list: z.array(stageSchema).min(1).max(MOST_STAGES) },
    'Pumps in series between its two gauges: how many, or a list such as [{ count: 3 }, { speed: ST-1 }].',
  ).optional(),
  after: name().optional().describe('The id of the pump that feeds it in series, where they share no gauge.'),
  inertia: positive('inertia')
    .optional()
    .describe('Of pump and drive at its shaft, for `surge`. By default an estimate.'),
  checkValve: z.boolean().default(true).describe('Whether a check valve stops reverse flow, for `surge`.'),
  calibration: filePath().optional().describe('A file from `calibrate pump`.'),
});

const pistonSchema = z.strictObject({
  ...commonKeys,
  type: z.literal('piston').describe('A piston or piston-diaphragm pump.'),
  strokes: name().describe('The tag of the speed sensor that gives its stroke rate.'),
  displacement: positive('volume').describe('The volume swept for each stroke counted, such as 45 L.'),
  volumetricEfficiency: between('fraction', '10 %', '100 %')
    .prefault('100 %')
    .describe('The share of the swept volume that is delivered.'),
  ratedSpeed: positive('rotation').optional().describe('Its highest stroke rate, such as 60 spm.'),
  maxPressure: positive('pressure').optional().describe('The setting of its relief valve.'),
  stopTime: between('duration', '0 s', '10 min')
    .optional()
    .describe('How long it takes to stop after a trip, for `surge`: 2 s by default.'),
  at: quantity('length').optional().describe("Its distance from the inlet. By default its sensor's, or the inlet."),
});

export const pumpSchema = z.discriminatedUnion('type', [centrifugalSchema, pistonSchema]);

export type PumpEntry = z.output<typeof pumpSchema>;
export type CentrifugalEntry = z.output<typeof centrifugalSchema>;
export type PistonEntry = z.output<typeof pistonSchema>;
export type StageEntry = z.output<typeof stageSchema>;
