// What the installer hands over.
import { make } from '../show.js';
import { ask, ownLink } from './api.js';
import { card, note } from './parts.js';
import { say } from './words.js';

/** @param {string[]} rows of 0 and 1 */
function qrCode(rows) {
  const canvas = /** @type {HTMLCanvasElement} */ (make('canvas', { width: rows.length, height: rows.length, ariaHidden: 'true' }));
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  rows.forEach((row, y) => [...row].forEach((module, x) => {
    pen.fillStyle = module === '1' ? '#000' : '#fff';
    pen.fillRect(x, y, 1, 1);
  }));
  return canvas;
}

/** @param {HTMLElement} root */
export async function accessView(root) {
  const access = await ask(`access?host=${encodeURIComponent(location.hostname)}`);

  // The account without a zone reaches every flat, so it must not go to the residents of a block.
  const hasFlats = access.accounts.some((/** @type {any} */ account) => account.zone);
  const accounts = access.accounts.map((/** @type {any} */ { zone, link, code }) => {
    const holder = hasFlats && !zone ? 'caretaker' : 'residents';
    return card(zone ?? say(holder), note(say(`${holder}Help`)), qrCode(code), make('a', { href: link }, link));
  });
  const broker = access.broker_port && access.broker_password
    ? card(say('broker'), note(say('brokerHelp', access.broker_port)), make('code', {}, access.broker_password))
    : '';
  const metrics = access.metrics_token ? card(say('metrics'), note(say('metricsHelp')), make('code', {}, access.metrics_token)) : '';
  root.append(...accounts, broker, metrics, card(say('ownLink'), note(say('ownLinkHelp')), make('code', {}, ownLink())));
}
