// What a change would cost or save, before it is saved.
import { request } from './api.js';
import { figure, put } from './show.js';
import { say } from './words.js';

/** @typedef {{ hours: number, cost: number | null, electricity_kwh: number }} Difference */

/** Keys and taps in quick succession become one question. */
const SETTLE_MS = 350;
const BUSY_MS = 1500;
const TRIES = 3;

/** Two plans for the same wishes can differ by this much. */
const LEAST_EUROS = 0.05;
const LEAST_KWH = 0.5;

/** The service works on one at a time. @type {Promise<unknown>} */
let queue = Promise.resolve();

/** @param {number} ms */
const wait = ms => new Promise(resolve => setTimeout(resolve, ms));

/** @param {string} path @param {unknown} value @param {() => boolean} isWanted @returns {Promise<Response | null>} */
async function ask(path, value, isWanted) {
  const parts = path.split('/').map(encodeURIComponent);
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  const route = `${[...parts.slice(0, -1), 'preview'].join('/')}?${parts.at(-1)}=${encodeURIComponent(text)}`;
  for (let tries = 0; tries < TRIES && isWanted(); tries++) {
    const response = await request(route);
    if (response.status !== 429) {
      return response;
    }
    await wait(BUSY_MS);
  }
  return null;
}

/** @param {any} site @param {Difference} difference @param {string} note for a saving */
function sentence(site, { hours, cost, electricity_kwh: kwh }, note) {
  const more = cost ?? kwh;
  if (Math.abs(more) < (cost === null ? LEAST_KWH : LEAST_EUROS * site.money.per_eur)) {
    return say('costsSame', Math.round(hours));
  }

  const amount = cost === null ? figure(Math.abs(kwh), 1, 'kWh') : figure(Math.abs(cost), site.money.decimals, site.currency);
  return [
    say(more > 0 ? 'costsMore' : 'costsLess', amount, Math.round(hours)),
    site.flat || site.flats ? say('forBuilding') : '',
    more < 0 ? note : '',
  ].filter(Boolean).join(' ');
}

/** Shows in an element what the latest value for a wish would cost. @param {any} site @param {string} path @param {HTMLElement} element */
export function previewer(site, path, element) {
  let turn = 0;
  return {
    /** @param {unknown} value @param {(hours: number) => string} noteOn */
    async show(value, noteOn = () => '') {
      const mine = ++turn;
      put(element, say('previewing'));
      await wait(SETTLE_MS);
      const answer = queue.then(() => ask(path, value, () => mine === turn)).catch(() => null);
      queue = answer;
      const response = await answer;
      const difference = response?.ok ? await response.json().catch(() => null) : null;
      if (mine === turn) {
        // Saving a wrong value says what is wrong with it.
        const failed = response?.status === 400 ? '' : say('noPreview');
        put(element, difference ? sentence(site, difference, noteOn(difference.hours)) : failed);
      }
    },
    clear() {
      turn++;
      put(element, '');
    },
  };
}
