import { clamp } from '../../physics/range.ts';
import type { Gradeline } from '../../physics/waterhammer/gradeline.ts';
import { WaveModel, type Grid } from '../../physics/waterhammer/wave-model.ts';
import { WaveStepper, type StepperState } from '../../physics/waterhammer/wave-stepper.ts';
import { TUNING } from '../../tuning.ts';
import type { Gauge } from '../sensors/gauge.ts';
import type { Gauges } from '../sensors/instruments.ts';
import type { Corrector } from './corrector.ts';

const T = TUNING.waveSpeed;

export interface WaveSpeedState {
  /** The true speed over the nominal one, and the inverse of that ratio's variance. */
  readonly ratio: number;
  readonly information: number;
}

const UNLEARNED: WaveSpeedState = { ratio: 1, information: T.firstSigma ** -2 };

/**
 * Learns the wave speed from transients, by Gauss–Newton on the misses at the pressure sensors. A twin of the model
 * with a slightly higher speed, which runs only while waves do, says how each miss depends on the speed.
 */
export class WaveSpeed {
  private own: WaveSpeedState;
  private twin?: WaveStepper;

  constructor(
    private readonly gradeline: Gradeline,
    saved = UNLEARNED,
  ) {
    this.own = Number.isFinite(saved.ratio + saved.information) ? saved : UNLEARNED;
  }

  get state(): WaveSpeedState {
    return this.own;
  }

  get learned(): boolean {
    return this.own.information > 2 * UNLEARNED.information;
  }

  get learning(): boolean {
    return this.twin !== undefined;
  }

  saveTwin(): StepperState | undefined {
    return this.twin?.save();
  }

  startTwin(grid: Grid, state: StepperState): void {
    this.twin = new WaveStepper(new WaveModel(this.gradeline.route, grid));
    this.reload();
    this.twin.restore(state);
  }

  stopTwin(): void {
    this.twin = undefined;
  }

  reset(): void {
    this.own = UNLEARNED;
    this.stopTwin();
  }

  /** Call before the model steps. Starts the twin when waves appear, and stops it when they are gone. */
  listen(stepper: WaveStepper, gauges: Gauges, allowed: boolean): void {
    if (!(allowed && gauges.taps.some(isLoud) && carriesWave(stepper, gauges))) this.stopTwin();
    else if (!this.twin) this.startTwin(stepper.model.grid, stepper.save());
  }

  reload(): void {
    this.twin?.model.load(this.gradeline, this.own.ratio + T.twinStep);
    this.twin?.reload();
  }

  shift(node: number, rise: number): void {
    if (this.twin) this.twin.level[node] += rise;
  }

  /** Call after the model has stepped. */
  learn(stepper: WaveStepper, corrector: Corrector, taps: readonly Gauge[], seconds: number): void {
    const { twin } = this;
    if (!twin) return;
    corrector.drive(twin, seconds);
    const share = Math.min(1, (seconds * stepper.model.highestFrequency) / T.independentPhase);
    const height = heightAt(taps);
    let { information } = this.own;
    let pull = 0;
    for (let i = 0; i < taps.length; i++) {
      if (!corrector.tests(i)) continue;
      const miss = corrector.miss(stepper, i);
      const slope = (miss - corrector.miss(twin, i)) / T.twinStep;
      const weight = share / (taps[i].noise ** 2 + (T.modelError * height) ** 2 + miss * miss);
      information += weight * slope * slope;
      pull += weight * slope * miss;
    }
    if (!Number.isFinite(pull + information)) {
      this.stopTwin();
      return;
    }
    information = Math.min(information, T.leastSigma ** -2);
    this.own = { ratio: clamp(this.own.ratio + pull / information, T.bounds), information };
  }
}

function isLoud({ usable, movement, noise, limits }: Gauge): boolean {
  return usable && movement > T.loudSigmas * noise && movement > T.loudShare * limits.scale;
}

/** A slow ramp says nothing of the wave speed. In a wave, flow differs along the line, and pressure moves to match. */
function carriesWave({ flow }: WaveStepper, { meters, taps }: Gauges): boolean {
  const spread = Math.max(...flow) - Math.min(...flow);
  const height = heightAt(taps);
  return meters.every(
    ({ usable, noise, limits }) =>
      !usable ||
      Math.min(spread, height / limits.impedance) > Math.max(T.loudSigmas * noise, T.loudFlow * limits.scale),
  );
}

function heightAt(taps: readonly Gauge[]): number {
  return taps.reduce((most, { movement }) => Math.max(most, movement), 0);
}
