// Words the codes of the service in the resident's language and the home's time.
import { DAYS, dayName, figure, longMoment, when } from './show.js';
import { knows, say } from './words.js';

/**
 * @typedef {{ code: string, until: string | null }} Obstacle
 * @typedef {{ state: string, until: string | null, overruled_by: Obstacle | null, in_force_c: number | null,
 *   revision: string }} Status
 * @typedef {Record<string, any> & { states: Record<string, Status> }} Wishes
 * @typedef {{ code: string, field?: string | null, values?: Record<string, any> }} Refusal
 */

/** @param {Obstacle} obstacle */
export const obstacleText = ({ code, until }) => say(`by-${code}`, until ? longMoment(until) : '');

/** Empty unless the wish is overruled. @param {Status | null} status */
export const overruledText = status =>
  status?.state === 'overruled' && status.overruled_by ? say('state-overruled', obstacleText(status.overruled_by)) : '';

/** @param {Status} status */
export function statusText(status) {
  const { state, until, overruled_by: obstacle } = status;
  if (state === 'overruled') {
    return `${overruledText(status)} ${until ? say('endsAt', longMoment(until)) : ''}`.trim();
  }
  if (state === 'off' && obstacle?.code === 'building-away') {
    return obstacleText(obstacle);
  }
  return until ? say('inForceUntil', longMoment(until)) : say(`state-${state}`);
}

/** Whether Hems carries out plans for it, so that a change would have a cost. @param {Status} status */
export const isSteered = ({ overruled_by: obstacle }) =>
  !['observe', 'pause', 'fallback', 'own-control'].includes(obstacle?.code ?? '');

/** @param {number} value */
const plain = value => figure(value, value % 1 ? 1 : 0);

/** @param {string[]} days */
const daysText = days => days.length === DAYS.length ? '' : days.map(day => dayName(DAYS.indexOf(day))).join(', ');

/** Any wish's value in a few words. @param {any} value @returns {string} */
function valueText(value) {
  if (value === 'off' || value.length === 0) {
    return say('none');
  }
  if (typeof value === 'number') {
    return figure(value, 1, '°C');
  }
  if (typeof value === 'string') {
    const word = value === 'self-sufficiency' ? 'selfSufficiency' : value;
    return value.endsWith('Z') ? longMoment(value) : knows(word) ? say(word) : value;
  }
  if (Array.isArray(value)) {
    return value.map(point => `${daysText(point.days)} ${point.at} ${valueText(point.setpoint_c)}`.trim()).join('; ');
  }
  if (value.by) {
    const amount = value.soc ? figure(100 * value.soc, 0, '%') : value.energy_kwh ? `${plain(value.energy_kwh)} kWh` : '';
    return `${amount} ${say('byOnce', valueText(value.by))} ${daysText(value.days ?? DAYS)}`.trim();
  }
  return say('bandValue', plain(value.below_k), plain(value.above_k));
}

/** @param {Refusal} refusal */
export function refusalText({ code, values = {} }) {
  const time = () => when(values.time, { dateStyle: 'medium', timeStyle: 'short' });

  /** @type {Record<string, () => (string | number)[]>} */
  const blanks = {
    'out-of-range': () => [plain(values.least), plain(values.most)],
    'in-the-past': () => [time()],
    'too-far-ahead': () => [time(), values.most_days],
    twice: () => [dayName(DAYS.indexOf(values.day)), values.at],
    'too-many': () => [values.most],
    'too-often': () => [values.seconds],
    conflict: () => [valueText(values.present)],
  };
  return knows(`no-${code}`) ? say(`no-${code}`, ...blanks[code]?.() ?? []) : say('no-not-understood');
}
