import { describe, expect, it } from 'vitest';
import { Random } from '../../simulators/random.ts';
import { outlookOf } from '../../src/forecast/what-if.ts';
import { Monitor } from '../../src/pipeline/monitor/monitor.ts';
import { points } from '../simulators/lines.ts';
import { concentrateLine, SENSORS, status, WatchedPlant } from '../support/watched-plant.ts';

const [MINUTE, HOUR] = [60, 3600];
const SLOW = { slurry: 'settling', every: 10 };

describe('limit-ahead', () => {
  const OUTLET = 1.2e6;
  const line = concentrateLine({
    profile: points([
      [0, 500],
      [6000, 640],
      [8000, 500],
      [10_000, 500],
    ]),
  });

  /** The line is full of water, which the outlet pressure carries over the summit. Slurry will need more. */
  function slurryBehindWater() {
    const plant = new WatchedPlant(line, { ...SLOW, outletPressure: 2 * OUTLET }).learn();
    plant.run(2 * HOUR, [{ at: 0, set: 'solids', to: 0, over: MINUTE }]);
    plant.run(20 * MINUTE, [{ at: 0, set: 'backPressure', to: 0.6, over: 10 * MINUTE }]);
    expect(plant.kinds).toEqual([]);
    return plant.run(15 * MINUTE, [{ at: 0, set: 'solids', to: 1, over: MINUTE }]);
  }

  it('names the summit and the time at which it runs slack', () => {
    const plant = slurryBehindWater();
    const [{ facts, at_m, message }] = plant.standing;
    expect(at_m).toBe(6000);
    expect(message).toMatch(/^Slack flow at km 6.0 in \d+ min, as slurry comes down from the summit. Raise the outlet/);
    while (plant.plant.truth().lowestPressure > line.minPressure && plant.plant.time < facts.time + 2000 * facts.in_s)
      plant.run(10);
    expect(Math.abs(plant.plant.time - facts.time - 1000 * facts.in_s)).toBeLessThan(5 * MINUTE * 1000);
  });

  it('clears once its advice is followed, which keeps the pipe full', () => {
    const plant = slurryBehindWater();
    const { from, to } = plant.standing[0].facts.remedy;
    plant.run(6 * MINUTE, [{ at: 0, set: 'backPressure', to: 0.6 + (to - from) / (2 * OUTLET), over: MINUTE }]);
    expect(plant.standing).toEqual([]);
    const lowest = Array.from({ length: 120 }, () => plant.run(MINUTE).plant.truth().lowestPressure);
    expect(Math.min(...lowest)).toBeGreaterThan(line.minPressure);
    expect(Math.min(...lowest)).toBeLessThan(0.04 * line.sections[0].maxPressure);
    expect(plant.kinds).toEqual(['limit-ahead']);
    // The plant runs 35 % above its deposit velocity, at the front too.
    expect(Math.min(...plant.metrics.map(({ rows }) => rows.line[0].forecast_margin ?? 1))).toBeGreaterThan(0.25);
  });

  it('goes on from a checkpoint as if there had been none', () => {
    const [straight, restarted] = [slurryBehindWater(), slurryBehindWater()];
    restarted.monitor = new Monitor(line, structuredClone(restarted.monitor.save()));
    expect(restarted.run(HOUR).results).toEqual(straight.run(HOUR).results);
  });
});

describe('a flow that is too low', () => {
  it.each([1, 2, 3])(
    'is told the same flow by its alarm and the forecast, and clears at that flow: seed %d',
    (seed) => {
      const random = new Random(seed);
      const line = concentrateLine({ deposition: { velocity: `${random.between(1.2, 1.8)} m/s` } });
      const plant = new WatchedPlant(line, { ...SLOW, every: 20, seed }).learn();
      const before = plant.monitor.observer.estimate;
      const [usual, deposit] = [before.flow.metered, before.deposition.depositFlow];
      const low = deposit * [1.06, 0.95, 0.85][seed - 1];
      plant.run(25 * MINUTE, [{ at: 0, set: 'flow', to: low / usual, over: 2 * MINUTE }]);
      const advised = plant.standing.find(({ facts }) => facts.advised_flow_m3_s).facts.advised_flow_m3_s;
      const snapshot = plant.monitor.observer.estimate.snapshot();
      const { forecast, window } = outlookOf({ line, snapshot }, { margin: 0.1, mayStand: 1800 });
      expect(forecast.verdict).not.toBe('kept');
      expect(advised).toBeGreaterThan(window.lowest.flow_m3_s);
      expect(advised / forecast.margins.find(({ limit }) => limit === 'deposition').remedy.to).toBeCloseTo(1, 1);
      plant.run(3 * HOUR, [{ at: 0, set: 'flow', to: advised / usual, over: 2 * MINUTE }]);
      expect(plant.standing.filter(({ facts }) => facts.advised_flow_m3_s)).toEqual([]);
      expect(plant.rows.line[0].deposition_margin).toBeGreaterThan(0.1);
    },
  );
});

describe('a stop of an hour', () => {
  const line = concentrateLine({ sensors: [...SENSORS, status('XS-1', 'planned-stop')] });
  const STOP = [
    { at: MINUTE, set: 'flow', to: 0, over: 5 * MINUTE },
    { at: HOUR, set: 'flow', to: 1, over: 5 * MINUTE },
  ];
  const learned = () => new WatchedPlant(line, SLOW).learn();
  function declared(seconds) {
    const plant = learned();
    const order = {
      line: line.id,
      user: 'ana',
      time: 0,
      declaration: { user: 'ana', reason: 'Valve change', seconds },
    };
    plant.monitor.apply({ type: 'planned-stop', line: line.id, order }, plant.results);
    return plant;
  }

  it('alarms only for the solids that stand, if nobody declared it', () => {
    expect(learned().run(HOUR, STOP).kinds).toEqual(['stopped-with-solids']);
  });

  it('raises nothing if an operator did, and gives the time left and the time until the line is clean', () => {
    const plant = declared(90 * MINUTE).run(HOUR, STOP);
    expect(Math.abs(plant.rows.line[0].stop_time_left_s - 30 * MINUTE)).toBeLessThan(2 * MINUTE);
    plant.run(20 * MINUTE);
    expect(plant.rows.line[0].planned_stop).toBe(false);
    expect(plant.rows.line[0].clean_in_s).toBeGreaterThan(HOUR);
    expect(plant.run(3 * HOUR).rows.line[0].clean_in_s).toBeUndefined();
    expect(plant.kinds).toEqual([]);
  });

  it('raises nothing if a tag did', () => {
    const tag = [1, 0].map((to, i) => ({ at: i * HOUR, set: 'plannedStop', to }));
    expect(learned().run(3 * HOUR, [...tag, ...STOP]).kinds).toEqual([]);
  });

  it('alarms once it outlasts its declaration', () => {
    const plant = declared(45 * MINUTE).run(44 * MINUTE, STOP);
    expect(plant.kinds).toEqual([]);
    expect(plant.run(3 * MINUTE).kinds).toEqual(['stopped-with-solids']);
  });

  it('is no excuse for a line that crawls on', () => {
    const plant = declared(2 * HOUR).run(30 * MINUTE, [{ at: 0, set: 'flow', to: 0.6, over: MINUTE }]);
    expect(plant.standing.map(({ kind }) => kind).join()).toMatch(/deposition-risk|bed-forming/);
  });
});
