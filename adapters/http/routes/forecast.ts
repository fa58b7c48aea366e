import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { StopOrder } from '../../../src/pipeline/input/inputs.ts';
import type { Outcome } from '../../../src/pipeline/service/service.ts';
import type { Answer, WhatIf } from '../../../src/pipeline/what-if/cases.ts';
import { reason } from '../fields.ts';
import { accepted, checked, Refusal } from '../refusal.ts';
import type { ApiContext } from './context.ts';

interface OfLine {
  Params: { line: string };
}

const DAY = 86_400;
const STATUS = { unknown: 404, wrong: 400, blind: 409, busy: 503 };

const NUMBER = 'Give a number, in SI.';
const number = z.string(NUMBER).trim().min(1, NUMBER).transform(Number).pipe(z.number(NUMBER));
const seconds = (most: number): z.ZodOptional<z.ZodType<number, string>> =>
  number.refine((value) => value >= 0 && value <= most, `Give from 0 to ${most} seconds.`).optional();

const changesSchema = z.strictObject({
  flow_m3_s: number.optional(),
  feed_density_kg_m3: number.optional(),
  feed_yield_stress_pa: number.optional(),
  outlet_pressure_pa: number.optional(),
  water_batch_s: number.optional(),
  stop_s: number.optional(),
});

const surgeSchema = z.strictObject({
  close: z.string().trim().min(1).optional(),
  over_s: seconds(DAY),
  trip: z.string().min(1).optional(),
  duration_s: seconds(DAY),
});

const stopSchema = z.strictObject({
  reason,
  duration_s: z
    .number()
    .min(60)
    .max(7 * DAY),
});

/** A what-if case changes nothing, so it is a GET, and a viewer may ask it. */
export function forecastRoutes(app: FastifyInstance, { service, gate }: ApiContext): void {
  const ask = async ({ params }: FastifyRequest<OfLine>, asked: WhatIf): Promise<Answer> => {
    const answer = await service.whatIf(params.line, asked);
    if ('cause' in answer) throw new Refusal(STATUS[answer.cause], answer.message);
    return answer;
  };
  const order = async (request: FastifyRequest<OfLine>, declaration?: StopOrder['declaration']): Promise<Outcome> => {
    const user = gate.userOf(request).name;
    return accepted(await service.planStop({ line: request.params.line, declaration, user, time: Date.now() }));
  };

  app.get<OfLine>('/api/lines/:line/forecast', (request) =>
    ask(request, { type: 'slow', changes: checked(changesSchema, request.query) }),
  );

  app.get<OfLine>('/api/lines/:line/surge', (request) =>
    ask(request, { type: 'surge', event: checked(surgeSchema, request.query) }),
  );

  app.post<OfLine>('/api/lines/:line/planned-stop', (request) => {
    const { reason: why, duration_s } = checked(stopSchema, request.body);
    return order(request, { user: gate.userOf(request).name, reason: why, seconds: duration_s });
  });

  app.post<OfLine>('/api/lines/:line/planned-stop/end', (request) => order(request));
}
