// The questions step by step, then what would change in the site file.
import { find, make } from '../show.js';
import { language } from '../words.js';
import { Refused, ask } from './api.js';
import { showFields } from './fields.js';
import { pairingPart } from './pairing.js';
import { action, alarm, apply, card, detail, failure, note, outlet } from './parts.js';
import { readingsPart } from './readings.js';
import { inBothLanguages, say } from './words.js';

const UNSAVED = 'unsaved-answers';
const TYPED_SECRETS = 'typed-secrets';
const REVIEW = 'review';

/** The answers that differ from the site file. They outlast a reload of the page. @type {Record<string, string>} */
let answers = JSON.parse(sessionStorage.getItem(UNSAVED) ?? '{}');

/** Secrets are never stored, only the names of those that were typed. @type {Set<string>} */
const typedSecrets = new Set(JSON.parse(sessionStorage.getItem(TYPED_SECRETS) ?? '[]'));

/** The questions that follow from the answers. A secret that a reload has dropped is open again. */
async function askForm() {
  const form = await ask('form', { answers });
  for (const question of form.questions) {
    if (typedSecrets.has(question.name) && !(question.name in answers)) {
      question.problem = inBothLanguages('typeAgain');
    }
  }
  return form;
}

/** @param {any} building */
function summary({ loss_w_k: loss, design_load_kw: load, design_outdoor_c: outdoor }) {
  const kw = load.toLocaleString(language, { maximumFractionDigits: 1 });
  return make('p', { id: 'building' }, `${say('heatLoss', Math.round(loss))} ${say('designLoad', kw)} ${say('designOutdoor', outdoor)}`);
}

/** @param {any} draft */
function differences({ removed, added }) {
  /** @param {string} tag @param {string} sign @param {string[]} lines */
  const marked = (tag, sign, lines) => lines.map(line => make(tag, {}, `${sign} ${line}`));
  return make('pre', { lang: 'en' }, ...marked('del', '−', removed), ...marked('ins', '+', added));
}

class Wizard {
  /** @param {HTMLElement} root @param {any} form */
  constructor(root, form) {
    this.root = root;
    /** @type {{ revision: string, trouble: string | null, questions: import('./fields.js').Question[] }} */
    this.form = form;
    this.step = this.steps()[0];
    this.isJudged = false;
    this.pending = 0;
    this.queue = Promise.resolve();
    this.list = make('div', { className: 'stack' });
    this.shown = outlet('outcome');
    this.list.addEventListener('change', event => this.take(/** @type {HTMLInputElement} */ (event.target)));
  }

  steps() {
    return [...new Set(this.form.questions.map(question => question.step)), REVIEW];
  }

  /** @param {{ name: string, value: string }} input */
  take({ name, value }) {
    answers[name] = value;
    if (name === 'ntfy' && !this.form.questions.some(question => question.name === 'ntfy-language')) {
      answers['ntfy-language'] = language;
    }
    const secrets = this.form.questions.filter(question => question.kind === 'secret').map(question => question.name);
    const plain = Object.entries(answers).filter(([each]) => !secrets.includes(each));
    sessionStorage.setItem(UNSAVED, JSON.stringify(Object.fromEntries(plain)));
    if (secrets.includes(name)) {
      typedSecrets[value ? 'add' : 'delete'](name);
      sessionStorage.setItem(TYPED_SECRETS, JSON.stringify([...typedSecrets]));
    }
    this.refresh();
  }

  /** Asks which questions follow from the answers so far. Of several waiting requests only the last is sent. */
  refresh() {
    this.pending++;
    this.root.ariaBusy = 'true';
    this.queue = this.queue.then(async () => {
      try {
        if (this.pending === 1) {
          this.form = await askForm();
          this.showQuestions();
        }
      } catch (error) {
        this.shown.replaceChildren(failure(error));
      }
      this.root.ariaBusy = --this.pending ? 'true' : null;
    });
    return this.queue;
  }

  showQuestions() {
    showFields(this.list, this.form.questions.filter(question => question.step === this.step), answers, this.isJudged);
  }

  /** Going on stops at the first open question on the way. @param {() => string} target */
  async go(target) {
    await this.refresh();
    const steps = this.steps();
    const open = this.form.questions.find(question =>
      question.problem && steps.indexOf(question.step) < steps.indexOf(target()));
    this.isJudged = Boolean(open);
    this.step = open?.step ?? target();
    await this.show();
    find(open ? `#q-${open.name}` : 'h2', this.root).focus();
  }

  async show() {
    const tabs = this.steps().map(step => {
      const tab = make('button', { type: 'button', id: `to-${step}`, ariaCurrent: step === this.step ? 'step' : null }, say(step));
      tab.addEventListener('click', () => this.go(() => step));
      return tab;
    });
    this.shown.replaceChildren();
    this.list.replaceChildren();
    const body = this.step === REVIEW ? await this.review() : this.questions();
    this.root.replaceChildren(
      this.form.trouble ? alarm(say('unusableFile'), detail(this.form.trouble)) : '',
      make('div', { className: 'steps' }, ...tabs),
      card(say(this.step), ...body));
    scrollTo(0, 0);
  }

  questions() {
    const next = make('button', { id: 'next', className: 'main' }, say('next'));
    const form = make('form', { id: `step-${this.step}`, className: 'stack', noValidate: true },
      this.list,
      this.step === 'place' && isSecureContext ? this.locator() : '',
      this.step === 'devices' ? this.pairing() : '',
      this.step === 'devices' ? readingsPart(() => this.wholeAnswers()) : '',
      this.shown,
      make('div', {}, next));
    form.addEventListener('submit', event => {
      event.preventDefault();
      const from = this.step;
      this.go(() => this.steps()[this.steps().indexOf(from) + 1]);
    });
    this.showQuestions();
    return [note(say(`${this.step}Help`)), form];
  }

  /** Reading the devices takes a whole site. @returns {Promise<Record<string, string> | null>} null at an open question */
  async wholeAnswers() {
    await this.queue;
    if (!this.form.questions.some(question => question.problem)) {
      return answers;
    }
    await this.go(() => REVIEW);
    return null;
  }

  /** The fields are drawn anew, since they show what has been typed only when they are made. */
  pairing() {
    return pairingPart(name => this.form.questions.some(question => question.name === name), async given => {
      Object.entries(given).forEach(([name, value]) => this.take({ name, value }));
      await this.queue;
      this.list.replaceChildren();
      this.showQuestions();
      find(`#q-${Object.keys(given).at(-1)}`).focus();
    });
  }

  /** Browsers tell their position only to a page with TLS. */
  locator() {
    /** @param {GeolocationPosition} position */
    const fill = ({ coords }) => Object.entries({ latitude: coords.latitude, longitude: coords.longitude })
      .forEach(([name, degrees]) => this.take(Object.assign(find(`#q-${name}`), { value: degrees.toFixed(3) })));
    const unknown = () => this.shown.replaceChildren(alarm(say('noPosition')));
    return make('div', {}, action('locate', this.shown, async () => navigator.geolocation.getCurrentPosition(fill, unknown)));
  }

  async review() {
    const { revision } = this.form;
    const discard = action('discard', this.shown, async () => {
      forget();
      await this.go(() => this.steps()[0]);
    });
    try {
      const draft = await ask('draft', { answers });
      const save = action('save', this.shown, () => this.save(revision), 'main');
      const isNew = revision === 'none';
      return [
        draft.building ? summary(draft.building) : '',
        draft.overwritten.length ? alarm(say('overwrites'), detail(draft.overwritten.join(', '))) : '',
        draft.warnings.length ? alarm(say('warnings'), ...draft.warnings.map(detail)) : '',
        draft.added.length + draft.removed.length
          ? make('details', { id: 'differences', open: !isNew }, make('summary', {}, say(isNew ? 'newFile' : 'differences')), differences(draft))
          : make('p', {}, say('noDifference')),
        this.shown,
        make('div', { className: 'row' }, save, isNew ? '' : discard),
      ];
    } catch (error) {
      return [failure(error), make('div', {}, discard)];
    }
  }

  /** @param {string} revision of the file that the review has shown. If that is outdated, the review is shown anew */
  async save(revision) {
    const isInForce = await apply('site', { answers, revision }, this.shown).catch(async error => {
      if (error instanceof Refused && (await askForm()).revision !== revision) {
        await this.go(() => REVIEW);
      }
      throw error;
    });
    forget();
    find('.row', this.root).remove();
    if (isInForce && revision === 'none') {
      location.hash = '#commissioning';
    }
  }
}

function forget() {
  answers = {};
  typedSecrets.clear();
  [UNSAVED, TYPED_SECRETS].forEach(key => sessionStorage.removeItem(key));
}

/** @param {HTMLElement} root */
export async function setupView(root) {
  let form = await askForm();
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (form.revision === 'none' && !('time-zone' in answers) && /^(?!Etc).*\//.test(zone)) {
    // The installer stands in the house, and a new machine seldom knows where it is.
    answers['time-zone'] = zone;
    form = await askForm();
  }
  const wizard = new Wizard(root, form);
  if (form.trouble) {
    const anew = action('startAnew', wizard.shown, () => wizard.show());
    root.append(card(say('setup'), alarm(say('mendFile'), detail(form.trouble)), make('div', {}, anew), wizard.shown));
  } else {
    await wizard.show();
  }
}
