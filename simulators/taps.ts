import type { Sensor, StatusRole } from '../src/physics/line.ts';
import { mixtureDensity, concentrationOf, gradingOf } from '../src/physics/mixture.ts';
import { FINES_SIZE, scaleGrading, shareFinerThan, sizePassing } from '../src/physics/grading.ts';
import { locate } from './plant/grid.ts';
import { chokesInService } from './plant/machinery/valves.ts';
import type { Plant } from './plant/plant.ts';
import { stiffnessOf } from './plant/paste.ts';
import { thicknessOf } from './plant/settling/closures.ts';
import { PumpTaps } from './pump-taps.ts';

/** Revolutions per second, for a speed sensor that belongs to no pump. */
const UNKNOWN_DRIVE_SPEED = 25;
/** °C, where the config gives none. */
const USUAL_TEMPERATURE = 20;
/** The laboratory takes no sample of a feed under this share of its usual concentration. */
const SAMPLED_FROM = 0.8;
/** What a gauge, level, power or current reads that belongs to nothing in the config. */
const UNATTACHED = { pressure: 40_000, level: 0.6, power: 100_000, current: 100 };

const STATUS: Record<StatusRole, (plant: Plant) => boolean> = {
  'pump-running': (plant) => plant.setting('flow') > 0 && plant.setting('trip') === 0,
  'dump-valve-open': (plant) => plant.setting('dump') > 0,
  'pig-in-line': (plant) => plant.setting('pig') > 0,
  'planned-stop': (plant) => plant.setting('plannedStop') > 0,
};

/** Gives a function that fills in the true value, in SI, of what each sensor measures. NaN where there is none. */
export function tapsOf(plant: Plant): (values: Float64Array) => void {
  const taps = plant.line.sensors.map((sensor) => tapFor(plant, sensor));
  for (const [sensor, tap] of routeTaps(plant)) if (sensor !== undefined) taps[sensor] = tap;
  const pumps = plant.machinery.sets.map((set) => new PumpTaps(plant, set));
  return (values) => {
    for (let index = 0; index < values.length; index++) values[index] = taps[index]();
    for (const each of pumps) each.read(values);
  };
}

function tapFor(plant: Plant, sensor: Sensor): () => number {
  const { kind, at, side, role } = sensor;
  const { line, machinery, feeder } = plant;
  const place = locate(plant.grid, at ?? 0, side);
  const beforeWater = at === 0 && side === 'upstream';
  switch (kind) {
    case 'pressure':
      return at === undefined ? () => UNATTACHED.pressure : () => plant.pressureAt(place);
    case 'flow':
      return () => plant.flowAt(place) - (beforeWater ? machinery.joining[0] : 0);
    case 'density':
      if (!beforeWater) return () => plant.densityAt(place);
      return () => mixtureDensity(line.slurry, concentrationOf(line.slurry, plant.densityAt(place)) / plant.undiluted);
    case 'speed':
      return () => UNKNOWN_DRIVE_SPEED * Math.abs(plant.setting('flow'));
    case 'status':
      return () => (role && STATUS[role](plant) ? 1 : 0);
    case 'temperature':
      return () => (line.slurry.temperature ?? USUAL_TEMPERATURE) + feeder.state.warmth;
    case 'lab':
      return () => labResult(plant, sensor);
    default:
      return () => UNATTACHED[kind];
  }
}

/** The statuses and meters that outlets, stations and water supplies name. */
function routeTaps(plant: Plant): [sensor: number | undefined, tap: () => number][] {
  const { line, machinery } = plant;
  type Taps = ReturnType<typeof routeTaps>;
  return [
    ...line.outlets.flatMap(({ open }, index): Taps => [[open, () => Math.ceil(machinery.opening(index))]]),
    ...line.stations.flatMap((station): Taps => [
      [station.open, () => Number(plant.setting('lineValve') > 0 && (line.openOutlet || plant.setting('flow') !== 0))],
      ...station.losses.flatMap(({ inService }, index): Taps => [
        [inService, () => chokesInService(station, plant.setting('chokes'))[index]],
      ]),
    ]),
    ...line.inflows.flatMap((inflow): Taps => [
      [inflow.meter, () => machinery.inflowRate(inflow)],
      [inflow.open, () => Number(machinery.inflowRate(inflow) > 0)],
    ]),
  ];
}

/** Of a sample taken from the feed. Water is not sampled, and a slurry with no rheology in its config has none here. */
function labResult({ line, feeder, normal }: Plant, { measures }: Sensor): number {
  const { solids, bingham } = line.slurry;
  const { concentration, grind } = feeder.state.feed;
  if (!solids || concentration < SAMPLED_FROM * normal.concentration) return NaN;
  const loading = concentration / normal.concentration;
  const thickness = line.slurry.paste ? stiffnessOf(loading, grind) : thicknessOf(loading);
  switch (measures) {
    case 'd85':
      return grind * sizePassing(gradingOf(solids), 0.85);
    case 'fines':
      return shareFinerThan(scaleGrading(gradingOf(solids), grind), FINES_SIZE);
    case 'solidsDensity':
      return solids.density;
    case 'yieldStress':
    case 'plasticViscosity':
      return thickness * (bingham?.[measures] ?? NaN);
    default:
      return grind * solids.d50;
  }
}
