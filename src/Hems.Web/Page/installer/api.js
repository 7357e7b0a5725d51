// The installer's routes. Addresses are relative, so that the page also works below a proxy's path.
const TOKEN = 'installer-token';

/** The service has answered, and says why it will not do it. */
export class Refused extends Error {}

export const isSignedIn = () => localStorage.getItem(TOKEN) !== null;

/** @param {string | null} token null signs out */
export function useToken(token) {
  if (token === null) {
    localStorage.removeItem(TOKEN);
  } else {
    localStorage.setItem(TOKEN, token.replace(/[^!-~]/g, ''));
  }
}

export const ownLink = () => `${location.origin}${location.pathname}#token=${encodeURIComponent(localStorage.getItem(TOKEN) ?? '')}`;

/** A link brings the token, which must not stay in the address bar. */
export function takeTokenFromLink() {
  const token = new URLSearchParams(location.hash.slice(1).replaceAll('+', '%2B')).get('token');
  if (token) {
    useToken(token);
    history.replaceState(null, '', location.pathname);
  }
}

/** Requests wait for a change of the site, since that may replace the token. @type {Promise<unknown>} */
let changing = Promise.resolve();

/** @param {string} route @param {object} [body] @returns {Promise<any>} */
async function send(route, body) {
  const token = localStorage.getItem(TOKEN);
  const response = await fetch(`../api/installer/${route}`, {
    ...(body ? { method: 'PUT', body: JSON.stringify(body) } : {}),
    headers: { Authorization: `Bearer ${token}` },
    signal: AbortSignal.timeout(70000),
  });
  const reply = await response.json();
  if (response.status === 401 || response.status === 403) {
    await Promise.race([changing, new Promise(resolve => { setTimeout(resolve, 1000); })]);
    if (token === localStorage.getItem(TOKEN)) {
      // Asking again with a wrong token would get this address locked out.
      useToken(null);
      dispatchEvent(new Event('turned-away'));
    }
  }
  if (!response.ok) {
    throw new Refused(reply.reason);
  }
  return reply;
}

/** @param {string} route below /api/installer/ @param {object} [body] with one, it is a PUT @returns {Promise<any>} */
export const ask = (route, body) => changing.then(() => send(route, body));

/** Saves a route's answer as a file. A link could not carry the token. @param {string} route @param {string} name */
export async function download(route, name) {
  const headers = { Authorization: `Bearer ${localStorage.getItem(TOKEN)}` };
  const response = await fetch(`../api/installer/${route}`, { headers });
  if (!response.ok) {
    throw new Refused((await response.json()).reason);
  }
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * Changes the site file, and goes on with the token that the new file has.
 * @param {string} route @param {object} body
 * @returns {Promise<{ token: string | null, scheme: string | null, port: number | null }>}
 */
export function change(route, body) {
  const saved = send(route, body).then(reply => {
    useToken(reply.token ?? localStorage.getItem(TOKEN));
    return reply;
  });
  changing = saved.catch(() => null);
  return saved;
}
