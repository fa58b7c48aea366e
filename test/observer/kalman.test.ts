import { describe, expect, it } from 'vitest';
import { Random } from '../../simulators/random.ts';
import { Transition } from '../../src/observer/filter/columns.ts';
import { KalmanFilter } from '../../src/observer/filter/kalman.ts';

const DAY = 86_400;
const state = (key, prior, more) => ({ key, prior, daily: 0, min: -Infinity, max: Infinity, ...more });
const row = (...slopes) => ({ states: Int32Array.from(slopes.keys()), slopes: Float64Array.from(slopes) });
const measure = (filter, H, z, R) => filter.update(H, z - filter.expected(H), R);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe('the filter against closed forms', () => {
  it('fits a straight line as Bayesian least squares does', () => {
    const [priors, R] = [[2, 0.5], 0.04];
    const points = [0, 1, 2, 5, 7].map((x, i) => [x, 1 + 0.3 * x + 0.1 * (-1) ** i]);
    const filter = new KalmanFilter([state('a', priors[0]), state('b', priors[1])]);
    for (const [x, y] of points) measure(filter, row(1, x), y, R);

    const sum = (term) => points.reduce((total, [x, y]) => total + term(x, y) / R, 0);
    const [A, B, C] = [sum(() => 1) + priors[0] ** -2, sum((x) => x), sum((x) => x * x) + priors[1] ** -2];
    const [u, v, determinant] = [sum((_, y) => y), sum((x, y) => x * y), A * C - B * B];
    expect(filter.values[0]).toBeCloseTo((C * u - B * v) / determinant, 10);
    expect(filter.values[1]).toBeCloseTo((A * v - B * u) / determinant, 10);
    expect(filter.varianceOf(row(1, 3))).toBeCloseTo((C - 6 * B + 9 * A) / determinant, 10);
  });

  it('settles on a random walk at the root of the Riccati equation', () => {
    const [Q, R] = [0.01, 0.5];
    const filter = new KalmanFilter([state('a', 1, { daily: Math.sqrt(Q) })]);
    for (let day = 0; day < 200; day++) {
      measure(filter, row(1), 0, R);
      filter.predict([], DAY);
    }
    expect(filter.sigma(0) ** 2).toBeCloseTo((Q + Math.sqrt(Q * Q + 4 * Q * R)) / 2, 10);
  });

  it('moves states as F P Fᵀ does, and so does a column beside it', () => {
    const filter = new KalmanFilter([state('a', 0.3), state('b', 0.4)]);
    filter.assume(0, 1);
    filter.assume(1, 2);
    const moves = [
      { to: 0, ...row(0.5, 2) },
      { to: 1, ...row(1, -1) },
    ];
    filter.predict(moves, 0);
    // a' = a/2 + 2b, and b' = a' − b = a/2 + b.
    expect([...filter.values]).toEqual([4.5, 2.5]);
    expect(filter.sigma(0)).toBeCloseTo(Math.hypot(0.15, 0.8), 12);
    expect(filter.varianceOf(row(1, -1))).toBeCloseTo(0.16, 12);
    const columns = Float64Array.of(1, 2, 1, 0);
    new Transition(moves).apply(columns, 2);
    expect([...columns]).toEqual([4.5, 2.5, 0.5, 0.5]);
  });

  it('holds the sum of a balanced group at zero', () => {
    const filter = new KalmanFilter(
      ['a', 'b', 'c'].map((key) => state(key, 0.04, { daily: 0.01 })),
      [[0, 1, 2]],
    );
    filter.predict([], DAY);
    measure(filter, row(1, 0, 0), 0.03, 1e-10);
    expect([...filter.values]).toEqual([0.03, -0.015, -0.015].map((value) => expect.closeTo(value, 6)));
  });
});

describe('innovations', () => {
  /** A walk, a state with a memory, and one that the second is carried into. Each is over its predicted sigma. */
  function innovations(believedNoise) {
    const random = new Random(3);
    const [noise, daily, memory, share] = [0.05, 0.3, 6 * 3600, 0.2];
    const filter = new KalmanFilter([state('a', 0.2, { daily }), state('b', 0.25), state('c', 0)]);
    const kept = Math.exp(-600 / memory);
    let [a, b, c] = [0.2 * random.normal(), 0.25 * random.normal(), 0];
    return Array.from({ length: 4000 }, () => {
      a += daily * Math.sqrt(600 / DAY) * random.normal();
      b = kept * b + 0.25 * Math.sqrt(1 - kept * kept) * random.normal();
      c += share * (b - c);
      filter.predict([{ to: 1, ...row(0, kept) }], 600);
      filter.widen(1, 0.25 * Math.sqrt(1 - kept * kept));
      filter.apply({ to: 2, ...row(0, share, 1 - share) });
      const H = row(1, random.within(1), random.between(0, 2));
      const z = a + H.slopes[1] * b + H.slopes[2] * c + noise * random.normal();
      const innovation = z - filter.expected(H);
      const R = (believedNoise * noise) ** 2;
      const S = filter.varianceOf(H) + R;
      filter.update(H, innovation, R);
      return innovation / Math.sqrt(S);
    });
  }

  // Over 4,000 samples, these bounds are about four standard errors.
  it('are white, with the variance that the filter predicts', () => {
    const values = innovations(1);
    expect(Math.abs(mean(values))).toBeLessThan(0.065);
    expect(Math.abs(mean(values.map((value) => value * value)) - 1)).toBeLessThan(0.09);
    expect(Math.abs(mean(values.slice(1).map((value, i) => value * values[i])))).toBeLessThan(0.065);
  });

  it('are not, if it is told the wrong noise', () => {
    expect(mean(innovations(0.5).map((value) => value * value))).toBeGreaterThan(1.5);
  });
});

describe('a saved filter', () => {
  it('keeps what was learned by its key, and takes a retuned prior where little was', () => {
    const old = new KalmanFilter([state('gone', 1), state('learned', 0.1), state('unlearned', 0.1)]);
    measure(old, row(0, 1), 0.05, 1e-6);
    const filter = new KalmanFilter([state('unlearned', 0.3), state('new', 2), state('learned', 0.3)], [], old.save());
    expect([0, 1, 2].map((i) => filter.sigma(i))).toEqual([0.3, 2, 0.001].map((sigma) => expect.closeTo(sigma, 6)));
    expect(filter.values[2]).toBeCloseTo(0.05, 4);
  });
});
