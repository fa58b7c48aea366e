import { electricalPower, isRunning, isStarved, measuredEfficiency } from '../../physics/pump/train.ts';
import type { Pump } from '../../physics/pump/types.ts';
import type { Readings } from '../../physics/sensor.ts';
import { secondsBetween } from '../../physics/time.ts';
import { whyOut } from '../sensors/gauge.ts';
import { isRecurring } from '../sensors/record.ts';
import type { PistonEstimate, PumpEstimate, PumpReadings, SensorEstimate } from './estimate.ts';
import { FAST } from '../filter/balance.ts';
import { blind, known, KNOWN, learning, type Knowledge } from './knowledge.ts';
import type { Stages } from './stages.ts';

/** A loss of head counts from this many sigmas of the pump's balance. A small booster between coarse gauges has a wide one. */
const LOST_SIGMAS = 3;

export function pumpsOf(stages: Stages): PumpEstimate[] {
  const { pumps, instruments, balances, baselines, beliefs, watches } = stages;
  return pumps.centrifugal.map((pump, i) => {
    const { performance, flow } = pumps.state[i];
    const { sensor } = instruments.gauges[pump.discharge];
    const balance = balances.pumps[i];
    const [terms, crept] = [balance.windows[FAST], watches.creep.moved(balance) || 0];
    const lost = -crept - (beliefs.faults.sizeOf(baselines.states.wear[i]) ?? 0);
    const shown =
      baselines.learnedFor(balance) > 0 ? (1 + baselines.filter.expected(terms) / terms.size) / (1 + crept) : NaN;
    const { running, power, sumpLevel } = readingsOf(pump, instruments.read);
    return {
      running,
      power,
      sumpLevel,
      knowledge: pumpKnowledge(stages, i),
      pump,
      at: sensor.at ?? sensor.idleAt ?? pump.at,
      head: known(performance?.head),
      waterHead: known(performance?.waterHead),
      expectedHead: known(performance?.expectedHead),
      shownHead: known(shown * (performance?.expectedHead ?? NaN)),
      lost: lost * balance.scale() > LOST_SIGMAS * baselines.sigmaOf(balance) ? lost : 0,
      nis: baselines.nis(balance),
      flow: known(performance?.flow ?? flow),
      speedRatio: known(performance?.speedRatio),
      efficiency: known(performance?.efficiency),
      expectedEfficiency: known(performance?.expectedEfficiency),
      powerChange: known(pumps.powerChange(i)),
      starved: performance ? performance.starved : isStarved(pump, instruments.read),
    };
  });
}

export function pistonsOf({ line, instruments: { read }, model }: Stages): PistonEstimate[] {
  return line.pumps
    .filter((pump) => pump.type === 'piston')
    .map((pump) => {
      const readings = readingsOf(pump, read);
      const flow = readings.running === false ? 0 : read(pump.strokes);
      const pressure = (side: 'upstream' | 'downstream'): number =>
        model.waves.pressureAt(model.route.pointAt(pump.at, side));
      const rise = model.modelled ? pressure('downstream') - (pump.at > 0 ? pressure('upstream') : 0) : NaN;
      return {
        ...readings,
        knowledge: readings.running === false ? blind('pump-idle') : Number.isNaN(flow) ? blind('sensor-out') : KNOWN,
        pump,
        flow: known(flow),
        speedRatio: known(flow / pump.displacement / (pump.ratedSpeed ?? NaN)),
        efficiency: readings.running ? known(measuredEfficiency(pump, flow, rise, read)) : undefined,
        starved: isStarved(pump, read),
      };
    });
}

function readingsOf(pump: Pump, read: Readings): Pick<PumpReadings, 'running' | 'power' | 'sumpLevel'> {
  return {
    running: isRunning(pump, read),
    power: known(electricalPower(pump, read)),
    sumpLevel: pump.sump && known(read(pump.sump.level)),
  };
}

function pumpKnowledge({ pumps, instruments, contents, model, balances, baselines }: Stages, index: number): Knowledge {
  const { gauges, densitometers, read } = instruments;
  const pump = pumps.centrifugal[index];
  const { performance } = pumps.state[index];
  const running = isRunning(pump, read);
  const point = model.route.pointAt(pump.at);
  if (running === false) return blind('pump-idle');
  if (!contents.densityKnown) return blind('no-density');
  // A pump before the first density sensor is compared with that sensor's own reading, and any other with the contents.
  const first = densitometers.at(0);
  const direct = first !== undefined && (first.sensor.at ?? 0) >= pump.at;
  if (direct && !first.usable && first.condition !== 'drifting') return blind('no-density');
  if (!performance) return learning(direct ? 'contents-unknown' : 'no-readings');
  if (!running || Number.isNaN(performance.head + performance.flow + performance.speedRatio))
    return blind(whyOut([gauges[pump.flow], gauges[pump.discharge]]));
  if (Number.isNaN(performance.expectedHead)) return blind('pump-off-curve');
  if (!direct && contents.guessed(point, point) > 0) return learning('contents-unknown');
  return baselines.learnedFor(balances.pumps[index]) > 0 ? KNOWN : learning('no-baseline');
}

export function sensorsOf({ line, instruments, model, balances, baselines }: Stages, time: number): SensorEstimate[] {
  const real = instruments.gauges.filter(({ virtual }) => !virtual);
  return real.map((gauge, i) => {
    const sensor = line.sensors.at(i) ?? gauge.sensor;
    const { condition, trust, usable, raw, error, time: goodTime, cadence, changedAt, counts } = instruments.stateOf(i);
    const { record, ceiling, value } = instruments.stateOf(i);
    const top = known(ceiling.found) ?? sensor.range?.max ?? value;
    const balance =
      balances.mass.find(({ meter }) => meter === gauge) ?? balances.densities.find((each) => each.gauge === gauge);
    return {
      knowledge: instruments.heardSinceGap(i) || condition === 'silent' ? KNOWN : learning('no-readings'),
      sensor,
      // The silence of a combined sensor is that of a part, or that of pumps that stand by.
      condition: i >= line.sensors.length && condition === 'silent' ? 'waiting' : condition,
      trust,
      usable,
      reading: raw,
      predicted: known(model.predict(instruments.gauges[i])),
      error,
      nis: balance && baselines.nis(balance),
      time: known(goodTime),
      silentFor: known(secondsBetween(cadence.time, time)),
      unchangedFor: known(secondsBetween(changedAt, time)),
      counts,
      recurring:
        record.fault && isRecurring(record) && i < line.sensors.length
          ? { fault: record.fault, times: record.times }
          : undefined,
      saturation:
        record.saturatedFor > 0 || condition === 'saturated' ? { top, seconds: record.saturatedFor } : undefined,
      deadAtWater: condition === 'frozen' && value < (instruments.gauges[i].limits.water ?? -Infinity),
    };
  });
}
