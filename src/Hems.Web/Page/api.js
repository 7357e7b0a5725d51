import { find, toast, when } from './show.js';
import { say } from './words.js';

export class NotSignedIn extends Error {}

/** A link from `hems sign-in` brings the token. It must not stay in the address bar. */
export function takeTokenFromLink() {
  if (location.hash.startsWith('#token=')) {
    signIn(decodeURIComponent(location.hash.slice('#token='.length)));
    history.replaceState(null, '', location.pathname);
  }
}

/** @param {string} token */
export function signIn(token) {
  localStorage.setItem('token', token.replace(/[^!-~]/g, ''));
  find('#sign-in').hidden = true;
}

/** @param {string} zone @param {string} part */
export const ofZone = (zone, part) => `zone/${encodeURIComponent(zone)}/${part}`;

/** @param {string} path below api/ @param {RequestInit} options */
export async function request(path, options = {}) {
  const token = localStorage.getItem('token');
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(`api/${path}`, { ...options, headers, signal: AbortSignal.timeout(15000) });
  if (response.status !== 401 && response.status !== 403) {
    return response;
  }

  // Asking again with a wrong token would get this address locked out.
  localStorage.removeItem('token');
  find('#sign-in').hidden = false;
  if (token) {
    toast(say('wrongToken'));
  }
  throw new NotSignedIn();
}

/** @param {string} path @returns {Promise<any>} null while the service has nothing to give */
export async function read(path) {
  const response = await request(path);
  if (!response.ok && response.status !== 503) {
    throw new Error(response.statusText);
  }
  return response.ok ? response.json() : null;
}

/** @param {string} path @param {unknown} value @returns {Promise<boolean>} whether it was taken */
export async function change(path, value) {
  try {
    const encoded = path.split('/').map(encodeURIComponent).join('/');
    const response = await request(encoded, { method: 'PUT', body: JSON.stringify(value) });
    const taken = response.status === 202 ? 'notStored' : 'saved';
    const { reason, ready_at: readyAt } = await response.json();
    const late = readyAt ? ` ${say('readyOnlyAt', when(readyAt))}` : '';
    toast(response.ok ? say(taken) + late : say('refused', reason));
    return response.ok;
  } catch (error) {
    if (error instanceof NotSignedIn) {
      find('#sign-in input').focus();
    } else {
      toast(say('refused', say('offline')));
    }
    return false;
  } finally {
    dispatchEvent(new Event('wished'));
  }
}
