// Ties a form to a wish: its state, unsaved edits, refusals beside their fields, and changes made elsewhere.
import { previewer } from './preview.js';
import { find, make, put } from './show.js';
import { isSteered, refusalText, statusText } from './wish-state.js';
import { send } from './wishes.js';
import { say } from './words.js';

/**
 * @typedef {import('./wish-state.js').Refusal} Refusal
 * @typedef {object} Binding
 * @property {string} path
 * @property {(value: any) => void} show
 * @property {() => unknown} collect
 * @property {(field: string) => HTMLElement | null} [controlOf] the control for a field that the service names
 * @property {() => boolean} [endsFirst] whether the wish that is there must be ended before the new one
 * @property {{ site: any, noteOn?: (hours: number) => string }} [preview]
 */

let forms = 0;

/** @param {HTMLFormElement} form */
const controlsOf = form => /** @type {HTMLInputElement[]} */ ([...form.querySelectorAll('input, select, button')]);

/** @param {HTMLElement} control */
const isShown = control => control.offsetParent !== null;

/** The browser would say this in its own language, which need not be the page's. @param {HTMLInputElement} control @returns {Refusal} */
function faultOf({ validity, min, max }) {
  if (validity.rangeOverflow || validity.rangeUnderflow) {
    return { code: 'out-of-range', values: { least: Number(min), most: Number(max) } };
  }
  return { code: validity.customError ? 'no-days' : 'missing' };
}

/** The control that has the focus may be replaced or hidden. @param {HTMLFormElement} form @param {() => void} change */
function keepingFocus(form, change) {
  const place = controlsOf(form).findIndex(control => control === document.activeElement);
  change();
  const controls = controlsOf(form);
  if (place >= 0 && !controls.some(control => control === document.activeElement && isShown(control))) {
    controls.slice(0, place + 1).findLast(isShown)?.focus();
  }
}

function markTabs() {
  for (const link of document.querySelectorAll('nav a')) {
    const hasUnsaved = Boolean(find(`${link.getAttribute('href')}-view form.edited`));
    link.classList.toggle('edited', hasUnsaved);
    link.ariaLabel = hasUnsaved ? `${link.textContent}, ${say('hasUnsaved')}` : null;
  }
}

/** @param {HTMLFormElement} form */
function addParts(form) {
  const parts = {
    state: make('p', { className: 'state' }),
    cost: make('p', { className: 'preview', role: 'status', hidden: true }),
    problem: make('p', { className: 'problem', role: 'alert', id: `problem-${++forms}`, hidden: true }),
    discard: make('button', { type: 'button', className: 'discard' }, say('discard')),
  };
  form.noValidate = true;
  form.prepend(...form.querySelectorAll(':scope > h2'), parts.state);
  form.append(parts.cost, make('p', { className: 'unsaved spread' }, say('unsaved'), parts.discard));
  return parts;
}

/**
 * What the resident is typing is never overwritten, and neither is what someone else has saved meanwhile.
 * @param {HTMLFormElement} form @param {Binding} binding
 * @returns {(wishes: import('./wish-state.js').Wishes) => void}
 */
export function bind(form, { path, show, collect, controlOf, endsFirst, preview }) {
  const { state, cost, problem, discard } = addParts(form);
  const costs = preview && previewer(preview.site, path, cost);

  /** @type {import('./wish-state.js').Wishes | undefined} */
  let latest;

  /** Of the value that the resident has seen. @type {string | undefined} */
  let revision;
  let edits = 0;
  let isSending = false;

  const clearProblem = () => {
    problem.remove();
    for (const control of form.querySelectorAll('[aria-invalid]')) {
      control.removeAttribute('aria-invalid');
      control.removeAttribute('aria-describedby');
    }
  };

  /** @param {string} text @param {HTMLElement | null | undefined} control */
  const complain = (text, control) => {
    put(problem, text);
    (control?.closest('.row, .days') ?? cost).after(problem);
    control?.setAttribute('aria-invalid', 'true');
    control?.setAttribute('aria-describedby', problem.id);
    control?.focus();
  };

  /** @param {boolean} isEdited */
  const mark = isEdited => {
    edits = isEdited ? edits + 1 : 0;
    keepingFocus(form, () => form.classList.toggle('edited', isEdited));
    markTabs();
    if (!isEdited) {
      costs?.clear();
    }
  };

  /** @param {import('./wish-state.js').Wishes} wishes */
  const fill = wishes => keepingFocus(form, () => {
    revision = wishes.states[path].revision;
    show(wishes[path]);
    form.off?.toggleAttribute('hidden', wishes[path] === 'off');
  });

  /** @param {Refusal} refusal */
  const refuse = refusal => {
    if (refusal.code === 'conflict') {
      revision = refusal.values?.revision;
      mark(true);
      complain(`${refusalText(refusal)} ${say('saveAgain')}`, null);
      return;
    }

    const isOfValue = !['unavailable', 'not-signed-in', 'too-often', 'too-many'].includes(refusal.code);
    const named = refusal.field ? controlOf?.(refusal.field) : null;
    complain(refusalText(refusal), isOfValue ? named ?? controlsOf(form).find(isShown) : null);
  };

  /** @param {unknown[]} values one after the other */
  const save = async values => {
    if (isSending) {
      return;
    }

    const editsBefore = edits;
    clearProblem();
    for (const value of values) {
      isSending = true;
      const outcome = await send(path, value, revision);
      isSending = false;
      if (outcome.refusal) {
        refuse(outcome.refusal);
        return;
      }
      revision = outcome.revision;
    }
    if (edits === editsBefore) {
      mark(false);
      latest = undefined;
    }
  };

  form.addEventListener('input', () => {
    clearProblem();
    mark(true);
    if (latest && isSteered(latest.states[path]) && controlsOf(form).every(control => control.validity.valid)) {
      costs?.show(collect(), preview?.noteOn);
    } else {
      costs?.clear();
    }
  });
  form.addEventListener('submit', event => {
    event.preventDefault();
    const wrong = controlsOf(form).find(control => control.willValidate && !control.validity.valid);
    if (wrong) {
      clearProblem();
      complain(refusalText(faultOf(wrong)), wrong);
    } else {
      save(endsFirst?.() ? ['off', collect()] : [collect()]);
    }
  });
  form.off?.addEventListener('click', () => save(['off']));
  discard.addEventListener('click', () => {
    clearProblem();
    mark(false);
    if (latest) {
      fill(latest);
    }
  });
  return wishes => {
    const status = wishes.states[path];
    put(state, statusText(status));
    state.dataset.state = status.state;
    if (!isSteered(status)) {
      costs?.clear();
    }
    if (!edits && !isSending && (!latest || status.revision !== revision)) {
      fill(wishes);
    }
    latest = wishes;
  };
}
