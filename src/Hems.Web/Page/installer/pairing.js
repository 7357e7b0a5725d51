// The EEBUS peers that the service has seen. Approving one only fills in answers, which are then saved like any other.
import { make } from '../show.js';
import { ask } from './api.js';
import { action, detail, note, outlet } from './parts.js';
import { say } from './words.js';

/** @typedef {{ ski: string, paired_as: string | null, connected: boolean, address: string | null, label: string | null, trouble: string | null }} Peer */

/** For each question of a role, its button's word and the answers that pair a peer. @type {[string, string, (ski: string) => Record<string, string>][]} */
const roles = [
  ['eebus', 'asControlBox', ski => ({ eebus: 'yes', 'control-box-ski': ski })],
  ['pump', 'asPump', ski => ({ pump: 'eebus-heat-pump', 'pump-ski': ski })],
  ['charger', 'asCharger', ski => ({ charger: 'eebus-charger', 'charger-ski': ski })],
];

/** In groups of four, as on most labels. @param {string} ski */
const shownSki = ski => make('code', {}, ski.toUpperCase().replace(/.{4}(?!$)/g, '$& '));

/** @param {Peer} peer @param {HTMLElement[]} buttons */
function entry(peer, buttons) {
  const state = peer.paired_as === null ? say('notPaired') : say(peer.connected ? 'pairedAs' : 'notConnected', peer.paired_as);
  return make('div', { className: 'part peer' },
    make('b', {}, peer.label ?? say('unnamedPeer')),
    note([peer.address, state].filter(Boolean).join(' · ')),
    shownSki(peer.ski),
    peer.trouble ? detail(peer.trouble) : '',
    peer.paired_as === null ? make('div', { className: 'row' }, ...buttons) : '');
}

/**
 * @param {(question: string) => boolean} isAsked
 * @param {(answers: Record<string, string>) => Promise<void>} give
 */
export function pairingPart(isAsked, give) {
  const list = outlet('peers');

  /** @param {string} ski */
  const buttons = ski => roles.filter(([question]) => isAsked(question)).map(([, word, answers]) => {
    const button = make('button', { type: 'button', className: word }, say(word));
    button.addEventListener('click', () => give(answers(ski)));
    return button;
  });
  const look = action('findPeers', list, async () => {
    /** @type {{ ski: string | null, peers: Peer[] }} */
    const { ski, peers } = await ask('eebus');
    list.replaceChildren(...ski === null ? [make('p', {}, say('noEebus'))] : [
      note(say('ownSki')),
      shownSki(ski),
      make('p', {}, say(peers.length ? 'compareSki' : 'noPeers')),
      ...peers.map(peer => entry(peer, buttons(peer.ski))),
    ]);
  });
  return make('div', { className: 'stack' }, make('div', {}, look), list);
}
