// Sends a wish, and tells what has become of it.
import { NotSignedIn, request } from './api.js';
import { toast, when } from './show.js';
import { askToSignIn } from './sign-in.js';
import { obstacleText, refusalText } from './wish-state.js';
import { say } from './words.js';

/** @typedef {{ refusal?: import('./wish-state.js').Refusal, revision?: string }} Outcome */

/** Counts the answers, so that what was read before one is not shown after it. */
export let answers = 0;

/** @param {Response} response @param {any} body */
function tellTaken(response, body) {
  const status = JSON.parse(response.headers.get('Hems-State') ?? 'null');
  const late = body.ready_at ? say('readyOnlyAt', when(body.ready_at)) : '';

  // A boost for a hot tank may have ended before its answer is written.
  const obstacle = response.headers.has('Hems-Notice') && status?.overruled_by;
  const overruled = obstacle ? say('state-overruled', obstacleText(obstacle)) : '';
  const taken = response.status === 202 ? say('notStored') : overruled ? '' : say('saved');
  toast([taken, overruled, late].filter(Boolean).join(' '));
  return status?.revision;
}

/**
 * A refusal is left to the caller, who shows it beside its field.
 * @param {string} path @param {unknown} value
 * @param {string} [revision] of the value that the resident has seen. If another is there by now, it is refused.
 * @returns {Promise<Outcome>}
 */
export async function send(path, value, revision) {
  try {
    const response = await request(path.split('/').map(encodeURIComponent).join('/'), {
      method: 'PUT',
      body: JSON.stringify(value),
      headers: revision ? { 'If-Match': `"${revision}"` } : {},
      keepalive: true,
    });
    const body = await response.json();
    if (response.ok) {
      return { revision: tellTaken(response, body) };
    }
    return { refusal: { ...body, values: { ...body.values, seconds: response.headers.get('Retry-After') } } };
  } catch (error) {
    if (error instanceof NotSignedIn) {
      askToSignIn(error);
    }
    return { refusal: { code: error instanceof NotSignedIn ? 'not-signed-in' : 'unavailable' } };
  } finally {
    answers++;
    dispatchEvent(new Event('wished'));
  }
}

/** For a button, which has no field. @param {string} path @param {unknown} value @param {string} [revision] */
export async function change(path, value, revision) {
  const { refusal } = await send(path, value, revision);
  if (refusal) {
    toast(say('refused', refusalText(refusal)));
  }
  return !refusal;
}
