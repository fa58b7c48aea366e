import type { Sensor, Station } from '../../src/physics/line.ts';
import type { CentrifugalPump, Pump, Stage } from '../../src/physics/pump/types.ts';
import { readPumpCalibration } from '../calibration-file.ts';
import type { LineEntry } from '../schema/line.ts';
import type { CentrifugalEntry, PumpEntry } from '../schema/pump.ts';
import { inSensorUnit, sensorUnit } from '../sensor-units.ts';
import { gaugePlace, indexOfTag, optionalIndex } from './tags.ts';

export function buildPump(entry: PumpEntry, line: LineEntry, stations: readonly Station[]): Pump {
  const common = {
    id: entry.id,
    running: optionalIndex(line, entry.running),
    power: optionalIndex(line, entry.power),
    current: optionalIndex(line, entry.current),
    motor: entry.motor,
    minSuction: entry.minSuction,
    sump: entry.sump && buildSump(entry.sump, line),
  };
  if (entry.type === 'piston') {
    const strokes = indexOfTag(line, entry.strokes);
    const { ratedSpeed, maxPressure, stopTime, at = line.sensors[strokes].at ?? 0 } = entry;
    const displacement = entry.displacement * entry.volumetricEfficiency;
    return { ...common, type: 'piston', at, strokes, displacement, ratedSpeed, maxPressure, stopTime };
  }
  const stages = buildStages(entry, line);
  return {
    ...common,
    ...buildStage(entry, line),
    ...(stages && { stages, speed: stages.find(({ speed }) => speed !== undefined)?.speed }),
    type: 'centrifugal',
    at: placeOf(entry, line, stations),
    suction: optionalIndex(line, entry.suction),
    discharge: indexOfTag(line, entry.discharge),
    flow: indexOfTag(line, entry.flow),
    after: entry.after,
    inertia: entry.inertia,
    checkValve: entry.checkValve,
    derating: entry.calibration ? readPumpCalibration(entry.calibration) : { kind: 'correlation' },
  };
}

/** The station between its two gauges. A pump with its suction off the line is at the inlet, or its gauge's booster. */
function placeOf({ suction, discharge }: CentrifugalEntry, line: LineEntry, stations: readonly Station[]): number {
  const [from, to = 0] = [suction, discharge].map((tag) => gaugePlace(line, tag));
  const station = stations.find(({ at, kind }) => (from ? from <= at && at <= to : at === to && kind === 'booster'));
  return station?.at ?? from ?? 0;
}

function buildSump({ level, low }: NonNullable<PumpEntry['sump']>, line: LineEntry): Pump['sump'] {
  const index = indexOfTag(line, level);
  const unit = sensorUnit(line.sensors[index].unit ?? '', { kind: 'level' });
  return { level: index, low: inSensorUnit(low, unit) * unit.gain };
}

function buildStages(entry: CentrifugalEntry, line: LineEntry): Stage[] | undefined {
  const listed = typeof entry.stages === 'number' ? [{ count: entry.stages }] : entry.stages;
  return listed?.flatMap(({ count, ...own }) => Array<Stage>(count).fill(buildStage({ ...entry, ...own }, line)));
}

function buildStage(entry: CentrifugalEntry, line: LineEntry): Stage {
  const { fixedSpeed, ratedSpeed, impellerDiameter } = entry;
  return {
    speed: optionalIndex(line, entry.speed),
    fixedSpeed,
    ratedSpeed,
    impellerDiameter,
    waterCurve: entry.waterCurve.map(([flow, head]) => ({ flow, head })),
    efficiencyCurve: entry.efficiencyCurve?.map(([flow, efficiency]) => ({ flow, efficiency })),
  };
}

/** Marks each discharge gauge that belongs to one of several parallel trains, which can stand idle while the line runs. */
export function markTrainGauges(sensors: readonly Sensor[], pumps: readonly Pump[]): Sensor[] {
  const trains = pumps.filter((pump) => pump.type === 'centrifugal');
  const hasOwnGauge = (pump: CentrifugalPump): boolean => {
    const others = trains.filter((other) => other !== pump && other.at === pump.at);
    const shares = others.some(({ suction, discharge }) => pump.discharge === discharge || pump.discharge === suction);
    return !shares && others.some(({ discharge, id }) => discharge !== pump.suction && id !== pump.after);
  };
  return sensors.map((sensor, index) => {
    const onLineWhile = trains.find((pump) => pump.discharge === index && hasOwnGauge(pump))?.running;
    return onLineWhile === undefined ? sensor : { ...sensor, onLineWhile };
  });
}
