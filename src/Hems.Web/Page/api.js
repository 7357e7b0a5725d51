export class NotSignedIn extends Error {
  /** @param {boolean} hadToken @param {number} seconds to wait after too many wrong tokens */
  constructor(hadToken, seconds = 0) {
    super();
    this.hadToken = hadToken;
    this.seconds = seconds;
  }
}

/** @param {string} zone @param {string} part */
export const ofZone = (zone, part) => `zone/${encodeURIComponent(zone)}/${part}`;

/** @param {string} path below api/ @param {RequestInit} options */
export async function request(path, options = {}) {
  const token = localStorage.getItem('token');
  const headers = { ...options.headers, ...token ? { Authorization: `Bearer ${token}` } : {} };
  const response = await fetch(`api/${path}`, { ...options, headers, signal: AbortSignal.timeout(15000) });
  if (response.status !== 401 && response.status !== 403) {
    return response;
  }

  // Asking again with a wrong token would get this address locked out.
  if (localStorage.getItem('token') === token) {
    localStorage.removeItem('token');
  }
  throw new NotSignedIn(Boolean(token));
}

/** @param {Response} response @returns {Promise<any>} null while the service has nothing to give */
export async function contentOf(response) {
  if (response.status === 429) {
    throw new NotSignedIn(true, Number(response.headers.get('Retry-After')) || 1);
  }
  if (!response.ok && response.status !== 503) {
    throw new Error(response.statusText);
  }
  return response.ok ? response.json() : null;
}

/** @param {string} path @returns {Promise<any>} null while the service has nothing to give */
export const read = async path => contentOf(await request(path));
