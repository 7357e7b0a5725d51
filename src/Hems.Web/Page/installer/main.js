import { find, make } from '../show.js';
import { language } from '../words.js';
import { accessView } from './access.js';
import { ask, isSignedIn, takeTokenFromLink, useToken } from './api.js';
import { changesView } from './changes.js';
import { commissioningView } from './commissioning.js';
import { diagnosisView } from './diagnosis.js';
import { alarm, card, detail, failure, note } from './parts.js';
import { setupView } from './setup.js';
import { inOwnLanguage, say } from './words.js';

const REFRESH_MS = 2000;

/**
 * Each view fills the element that it is given, which leaves the page when another is opened. Its name is its word
 * and its address after #. All but the first need a site file.
 * @type {Record<string, (root: HTMLElement) => Promise<void>>}
 */
const views = {
  setup: setupView,
  commissioning: commissioningView,
  diagnosis: diagnosisView,
  changes: changesView,
  handover: accessView,
};

let alarmsShown = '';

/** @param {boolean} wasWrong */
function showSignIn(wasWrong) {
  const token = make('input', { id: 'token', autocapitalize: 'off', spellcheck: false, autocomplete: 'off', required: true });
  const form = make('form', { id: 'sign-in', className: 'stack' },
    wasWrong ? alarm(say('wrongToken')) : '',
    note(say('signInHelp')),
    make('div', { className: 'field' }, make('label', { htmlFor: 'token' }, say('token')), token),
    make('div', {}, make('button', { className: 'main' }, say('signIn'))));
  form.addEventListener('submit', event => {
    event.preventDefault();
    useToken(find('#token').value);
    open();
  });
  find('#view').replaceChildren(card(say('signIn'), form));
  ['#status', '#alarms'].forEach(selector => find(selector).replaceChildren());
  alarmsShown = '';
  find('nav').hidden = find('#sign-out').hidden = true;
  token.focus();
}

/** @param {any} status */
function sentenceOf({ phase, observes, mode }) {
  if (phase !== 'running') {
    return say(phase);
  }
  if (observes) {
    return say('observes');
  }
  return say(mode === 'mpc' ? 'steers' : 'handsOff');
}

/** Only what has changed is replaced, or a screen reader would read it out again and again. */
async function showStatus() {
  const status = isSignedIn() ? await ask('status').catch(() => null) : null;
  if (!isSignedIn()) {
    return;
  }
  const sentence = status ? sentenceOf(status) : say('offline');
  if (find('#status').textContent !== sentence) {
    find('#status').textContent = sentence;
  }
  if (!status) {
    return;
  }
  find('#title').textContent = status.site ?? 'Hems';
  find('nav').hidden = status.phase === 'empty';
  if (JSON.stringify(status.alarms) !== alarmsShown) {
    alarmsShown = JSON.stringify(status.alarms);
    const cards = status.alarms.map((/** @type {any} */ each) =>
      alarm(inOwnLanguage(each.message), detail(`${each.part}: ${each.detail}`)));
    const summary = make('summary', {}, say('alarms', cards.length));
    find('#alarms').replaceChildren(cards.length ? make('details', {}, summary, ...cards) : '');
  }
}

async function open() {
  takeTokenFromLink();
  if (!isSignedIn()) {
    showSignIn(false);
    return;
  }
  const name = Object.keys(views).find(each => location.hash === `#${each}`) ?? 'setup';
  const root = make('div', { id: `${name}-view` });
  find('#view').replaceChildren(root);
  find('#sign-out').hidden = false;
  for (const link of find('nav').children) {
    link.ariaCurrent = link.hash === `#${name}` ? 'page' : null;
  }
  try {
    await views[name](root);
    find('h2', root)?.focus();
  } catch (error) {
    root.replaceChildren(failure(error));
  }
  await showStatus();
}

document.documentElement.lang = language;
find('nav').append(...Object.keys(views).map(name => make('a', { href: `#${name}` }, say(name))));
Object.assign(find('#language'), { textContent: say('otherLanguage'), lang: language === 'de' ? 'en' : 'de' });
find('#language').addEventListener('click', () => {
  localStorage.setItem('language', find('#language').lang);
  location.reload();
});
find('#sign-out').textContent = say('signOut');
find('#sign-out').addEventListener('click', () => {
  useToken(null);
  sessionStorage.clear();
  open();
});
addEventListener('hashchange', open);
addEventListener('applied', showStatus);
addEventListener('turned-away', () => showSignIn(true));
setInterval(() => document.hidden || showStatus(), REFRESH_MS);
open();
