import { KNOWN } from '../../src/observer/estimate/knowledge.ts';
import { tailingsLine } from './settling-run.ts';

export const LINE = tailingsLine();
export const TAPS = [0, 1600, 3300, 4900].map((at_m, index) => ({ tag: `PT-${index + 1}`, at_m }));

export const depositPlace = (margin, at = 2000) => ({
  at,
  velocity: 3 * (1 + margin),
  depositVelocity: 3,
  margin,
  model: 'measured',
  calibrated: false,
  inRange: true,
});

/** A healthy line that is known in full, written by hand. Each of `changes` is merged into the part of its name. */
export function estimateWith(changes = {}) {
  const healthy = {
    line: LINE,
    time: 0,
    frameSeconds: 10,
    cycleSeconds: 10,
    coasting: false,
    operation: { state: 'running', stillFor: 0, ramping: false },
    trips: {},
    depositEvidence: {},
    production: { solidsInLine: 2e5 },
    flow: { knowledge: KNOWN, flow: 0.4, metered: 0.4, velocity: 4.2, dips: { recent: 0, total: 0 }, degraded: false },
    pressure: { suctions: [], knowledgeAt: () => KNOWN },
    contents: { knowledge: KNOWN, measuredShare: 1, densityMeasured: true, lowestSolids: 0 },
    fronts: [],
    deposition: {
      knowledge: KNOWN,
      worst: depositPlace(0.4),
      alarmMargin: 0.4,
      depositFlow: 0.29,
      at: () => undefined,
      wouldBeLaminar: () => false,
    },
    spans: TAPS.slice(1).map((to, i) => ({ knowledge: KNOWN, from: TAPS[i], to, rise: 0, creep: 0, degraded: false })),
    beds: { knowledge: KNOWN, chokeKnowledge: KNOWN, fraction: 0, reaches: [] },
    massBalance: { knowledge: KNOWN, imbalance: 0 },
    pumps: [
      {
        knowledge: KNOWN,
        pump: LINE.pumps[0],
        at: 0,
        head: 200,
        waterHead: 210,
        expectedHead: 200,
        shownHead: 200,
        lost: 0,
        flow: 0.4,
        speedRatio: 1,
      },
    ],
    sensors: LINE.sensors.map((sensor) => ({
      knowledge: KNOWN,
      sensor,
      condition: 'ok',
      trust: 'trusted',
      usable: true,
      reading: 1,
      error: 0,
      counts: { used: 100, spike: 0, outOfRange: 0 },
    })),
    ahead: { knowledge: () => KNOWN, forecast: { time: 0, limits: [] }, stopAsPlanned: false },
  };
  const merged = (part, change) => {
    if (typeof change !== 'object') return change;
    return Array.isArray(part) ? part.map((each, i) => ({ ...each, ...change[i] })) : { ...part, ...change };
  };
  const changed = Object.entries(changes).map(([name, change]) => [name, merged(healthy[name], change)]);
  const estimate = { ...healthy, ...Object.fromEntries(changed) };
  return { ...estimate, mostCreep: Math.max(0, ...estimate.spans.map(({ creep = 0 }) => creep)) };
}
