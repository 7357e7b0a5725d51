// What the views are built from.
import { make } from '../show.js';
import { language } from '../words.js';
import { Refused, ask, change } from './api.js';
import { inGerman } from './german.js';
import { say } from './words.js';

const POLL_MS = 400;
const MOVED_AFTER_MS = 6000;

/** @param {number} ms */
export const pause = (ms = POLL_MS) => new Promise(resolve => { setTimeout(resolve, ms); });

/** @param {string} heading @param {...(Node | string)} children */
export const card = (heading, ...children) =>
  make('section', { className: 'card stack' }, make('h2', { tabIndex: -1 }, heading), ...children);

/** @param {string} text */
export const note = text => make('p', { className: 'note' }, text);

/** What the service or a device has said. It stays English unless its German is known. @param {string} text */
export function detail(text) {
  const german = language === 'de' ? inGerman(text) : null;
  return make('p', { className: 'note', lang: german ? 'de' : 'en' }, german ?? text);
}

/** @param {string} heading @param {...(Node | string)} children */
export const alarm = (heading, ...children) => make('div', { className: 'alarm' }, make('b', {}, heading), ...children);

/** @param {unknown} error */
export const failure = error => (error instanceof Refused ? alarm(say('refused'), detail(error.message)) : alarm(say('offline')));

/** A place for results, which a screen reader reads out. @param {string} id */
export const outlet = id => make('div', { id, className: 'stack', role: 'status' });

/**
 * A button that keeps the focus while it works, and shows a failure in `shown`.
 * @param {string} id also its word @param {HTMLElement} shown @param {() => Promise<unknown>} work
 */
export function action(id, shown, work, className = '') {
  const button = make('button', { id, type: 'button', className }, say(id));
  button.addEventListener('click', async () => {
    if (button.ariaDisabled) {
      return;
    }
    button.ariaDisabled = 'true';
    try {
      await work();
    } catch (error) {
      shown.replaceChildren(failure(error));
    }
    button.ariaDisabled = null;
  });
  return button;
}

/**
 * Changes the site, and waits until the service has dealt with it.
 * @param {string} route @param {object} body @param {HTMLElement} shown
 * @returns {Promise<boolean>} whether the service runs with it
 */
export async function apply(route, body, shown) {
  const { token, scheme, port } = await change(route, body);
  const moved = `${scheme}://${location.hostname}:${port}/installer/#token=${encodeURIComponent(token ?? '')}`;
  shown.replaceChildren(make('p', {}, say('applying')));
  for (const started = Date.now(); ; await pause()) {
    const status = await ask('status').catch(error => { if (error instanceof Refused) { throw error; } });
    if (status && status.phase !== 'busy') {
      const done = make('p', {}, say(status.phase === 'running' ? 'inForce' : 'reloadYourself'));
      shown.replaceChildren(status.trouble ? alarm(say('notInForce'), detail(status.trouble)) : done);
      dispatchEvent(new Event('applied'));
      return status.phase === 'running' && !status.trouble;
    }
    if (!status && scheme && Date.now() - started > MOVED_AFTER_MS && !shown.querySelector('a')) {
      shown.append(make('a', { href: moved }, say('moved')));
    }
  }
}
