import { TUNING } from '../../tuning.ts';
import { FAST } from '../filter/balance.ts';
import type { TunedValue } from './estimate.ts';
import type { Stages } from './stages.ts';

export function learnedValuesOf({ line, balances, baselines, model, contents, settling }: Stages): TunedValue[] {
  const { filter, states } = baselines;
  const { momentum, mass, gauges } = balances;
  const status = (begun: boolean): TunedValue['status'] =>
    !begun ? 'waiting' : baselines.active ? 'learning' : 'frozen';
  const bounds = (i: number, around: number): { min: number; max: number } => ({
    min: around + states.variables[i].min,
    max: around + states.variables[i].max,
  });
  const { water } = states.shared;
  const waterSeen = filter.hasLearned(water);
  const scale = contents.volumeScale;

  const values: TunedValue[] = [];
  const pipes = mass.length > 0 ? momentum.filter(({ span }) => span.measurable) : [];
  if (momentum.length > 0) {
    const { state, learned } = model.waves.waveSpeed;
    const [min, max] = TUNING.waveSpeed.bounds;
    values.push({ name: 'wave-speed', subject: '', value: state.ratio, min, max, status: status(learned) });
  }
  if (line.slurry.solids && pipes.length > 0) {
    const { learned } = settling;
    const value = learned ?? 1;
    const range = { min: Math.min(value, 0.5), max: Math.max(value, 2) };
    values.push({ name: 'deposit-velocity', subject: '', value, ...range, status: status(learned !== undefined) });
  }
  for (const balance of pipes) {
    const { span, reading, index } = balance;
    const begun = baselines.learnedFor(balance) > 0;
    const shared = {
      subject: `${span.upstream.sensor.tag} to ${span.downstream.sensor.tag}`,
      ...bounds(states.own[index], 1),
    };
    if (line.slurry.solids) {
      const now = balance.expected(filter) / balance.windows[FAST].size;
      const ratio = contents.hasSolids(reading.load.density) && now > 0 ? now : balance.onSlurry(filter, model);
      values.push({ name: 'friction-slurry', ...shared, value: ratio / scale ** 2, status: status(begun) });
    }
    values.push({
      name: 'friction-water',
      ...shared,
      value: balance.onWater(filter) / scale ** 2,
      status: status(begun && waterSeen),
    });
  }
  mass.forEach((balance, i) => {
    const { sensor, gain } = balance.meter;
    const begun = baselines.learnedFor(balance) > 0;
    values.push({
      name: 'flow-bias',
      subject: sensor.tag,
      value: gain / scale,
      ...bounds(states.bias[i], 1),
      status: status(begun),
    });
  });
  gauges.taps.forEach((tap, i) => {
    if (tap.virtual || momentum.length === 0) return;
    const begun = balances.beside(tap).some((balance) => baselines.learnedFor(balance) > 0);
    const subject = tap.sensor.tag;
    values.push({
      name: 'pressure-offset',
      subject,
      value: tap.offset,
      ...bounds(states.offset[i], 0),
      status: status(begun),
    });
  });
  return values;
}
