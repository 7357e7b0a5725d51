// From a saved site to one that is steered: the readings, the wiring exercise, and the switch.
import { readinessParts } from '../readiness.js';
import { find, make } from '../show.js';
import { Refused, ask } from './api.js';
import { action, alarm, apply, card, detail, note, outlet, pause } from './parts.js';
import { readingsPart } from './readings.js';
import { inOwnLanguage, say } from './words.js';

const USUAL_HOLD_SECONDS = '180';
const WORST_FIRST = ['failed', 'open', 'passed'];

/** @param {any} exercise one that has ended */
function findings({ findings: all, record }) {
  const lines = WORST_FIRST.flatMap(verdict => all.filter((/** @type {any} */ each) => each.verdict === verdict))
    .map(({ verdict, text }) => make('p', { className: `part ${verdict}` }, make('b', {}, `${say(verdict)}: `), inOwnLanguage(text)));
  if (!record) {
    return lines;
  }
  const href = URL.createObjectURL(new Blob([record], { type: 'text/markdown' }));
  return [...lines.length ? lines : [make('p', {}, say('nothingToTry'))], make('a', { href, download: 'commissioning.md' }, say('record'))];
}

/** The page's server changes at the start and the end, so a request may fail. @param {HTMLElement} shown @param {any} first */
async function follow(shown, first) {
  const bar = make('progress', { max: first.steps, ariaLabel: say('exercise') });
  const stop = action('stop', shown, () => ask('exercise', { stop: true }));
  shown.replaceChildren(make('p', {}, say('exercising')), bar, make('div', {}, stop));
  for (let exercise = first; shown.isConnected; await pause()) {
    bar.setAttribute('value', `${exercise.done}`);
    try {
      exercise = await ask('exercise');
      if (!exercise.is_running && (await ask('status')).phase !== 'busy') {
        shown.replaceChildren(...findings(exercise));
        dispatchEvent(new Event('applied'));
        return;
      }
    } catch (error) {
      if (error instanceof Refused) {
        return;
      }
    }
  }
}

/** @param {any} exercise the last one */
function exerciseCard(exercise) {
  const shown = outlet('findings');
  const boxes = exercise.checklist.map(() => make('input', { type: 'checkbox' }));
  const items = exercise.checklist.map((/** @type {any} */ item, /** @type {number} */ index) =>
    make('label', { className: 'check' }, boxes[index], inOwnLanguage(item)));
  const start = action('start', shown, async () => {
    const ticked = [...boxes.keys()].filter(index => boxes[index].checked);
    const seconds = Number(find('#hold').value.replace(',', '.') || USUAL_HOLD_SECONDS) || 0;
    await follow(shown, await ask('exercise', { hold_seconds: seconds, ticked }));
  }, 'main');
  shown.append(...findings(exercise));
  const part = card(say('exercise'),
    note(say('exerciseHelp')),
    ...items,
    make('div', { className: 'field' },
      make('label', { htmlFor: 'hold' }, say('hold')),
      make('input', { id: 'hold', inputMode: 'decimal', placeholder: USUAL_HOLD_SECONDS })),
    make('div', {}, start),
    shown);
  if (exercise.is_running) {
    queueMicrotask(() => follow(shown, exercise));
  }
  return part;
}

function messageCard() {
  const shown = outlet('sent');
  const button = action('sendTest', shown, async () => {
    const results = await ask('notify/test', {});
    shown.replaceChildren(...results.map((/** @type {any} */ { sent, reason }) =>
      (sent ? make('p', {}, say('testSent')) : alarm(say('testNotSent'), detail(reason)))));
  });
  return card(say('phoneAlarms'), make('div', {}, button), shown);
}

/** @param {boolean} observes */
function switchCard(observes) {
  const shown = outlet('outcome');
  const button = action(observes ? 'steer' : 'observe', shown, async () => {
    const { revision } = await ask('status');
    if (await apply('site', { answers: { mode: observes ? 'mpc' : 'observe' }, revision }, shown)) {
      observes = !observes;
      button.id = observes ? 'steer' : 'observe';
      button.textContent = say(button.id);
      document.querySelector('#readiness')?.toggleAttribute('hidden', !observes);
    }
  }, 'main');
  return card(say('steering'), note(say('steeringHelp')), make('div', {}, button), shown);
}

/** @param {HTMLElement} root */
export async function commissioningView(root) {
  const [exercise, form, readiness] = await Promise.all([ask('exercise'), ask('form', {}), ask('readiness').catch(() => null)]);
  if (form.trouble) {
    // An exercise that is under way can still be stopped.
    root.append(card(say('commissioning'), alarm(say('mendFile'), detail(form.trouble))), exercise.is_running ? exerciseCard(exercise) : '');
    return;
  }
  /** @param {string} name */
  const answer = name => form.questions.find((/** @type {any} */ question) => question.name === name)?.value;
  root.append(
    card(say('readings'), readingsPart(async () => ({}))),
    exerciseCard(answer('heat-pump') === 'no' ? { ...exercise, checklist: [] } : exercise),
    answer('ntfy') ? messageCard() : '',
    readiness?.observing ? make('section', { id: 'readiness', className: 'card stack' }, ...readinessParts(readiness)) : '',
    switchCard(answer('mode') === 'observe'));
}
