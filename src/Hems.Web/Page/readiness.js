// While Hems only observes: whether it is ready to steer. The sentences come from the service, in both languages.
import { make } from './show.js';
import { language, say } from './words.js';

/** @typedef {{ en: string, de: string }} Words */
/**
 * @typedef {object} Readiness
 * @property {boolean} ready
 * @property {{ name: string, ok: boolean, message: Words }[]} checks
 * @property {Words} recommendation
 * @property {Words} saving
 * @property {Words} method
 */

const REFRESH_MS = 60_000;

/** @param {Readiness} readiness @param {boolean} open @returns {HTMLElement[]} a card's content, with the checks folded */
export function readinessParts({ checks, recommendation, saving, method }, open = false) {
  const items = checks.map(check => make('li', { className: check.ok ? 'passed' : 'open' },
    make('b', {}, `${say(check.ok ? 'passed' : 'stillOpen')}: `), check.message[language]));
  return [
    make('h2', {}, say('readiness')),
    make('details', { open },
      make('summary', {}, make('b', {}, recommendation[language])),
      make('ul', { className: 'checks' }, ...items),
      make('p', {}, saving[language]),
      make('p', { className: 'note' }, method[language])),
  ];
}

/**
 * @param {HTMLElement} card
 * @param {() => Promise<Readiness | null>} read
 * @returns {(observes: boolean) => Promise<void>}
 */
export function readinessCard(card, read) {
  let readAt = -Infinity;
  return async observes => {
    if (observes && performance.now() - readAt > REFRESH_MS) {
      const readiness = await read();
      if (readiness) {
        readAt = performance.now();
        card.replaceChildren(...readinessParts(readiness, card.querySelector('details')?.open));
      }
    }
    card.hidden = !observes || !card.hasChildNodes();
  };
}
