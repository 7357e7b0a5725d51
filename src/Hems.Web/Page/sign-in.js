// The token: where it comes from, and what is said when it does not work.
import { find, put } from './show.js';
import { say } from './words.js';

const LINK = '#token=';

/** What had the focus when the form came up. @type {Element | null} */
let interrupted = null;

/** An app on the home screen has no address bar, so a whole link is taken too. @param {string} text */
function keep(text) {
  const token = text.includes(LINK) ? decodeURIComponent(text.slice(text.indexOf(LINK) + LINK.length)) : text;
  localStorage.setItem('token', token.replace(/[^!-~]/g, ''));
}

/** A link from `hems sign-in` brings the token. It must not stay in the address bar. */
export function takeTokenFromLink() {
  if (location.hash.startsWith(LINK)) {
    keep(location.hash);
    history.replaceState(null, '', location.pathname);
  }
}

/** @param {{ hadToken?: boolean, seconds?: number }} why with `seconds`, the wait after too many wrong tokens */
export function askToSignIn({ hadToken, seconds }) {
  const form = find('#sign-in');
  if (seconds || hadToken) {
    put(find('.problem', form), seconds ? say('no-too-often', seconds) : say('wrongToken'));
  }
  if (form.hidden) {
    interrupted = document.activeElement;
    form.hidden = false;
    form.token.focus();
  }
}

/** After the service has answered. Where reading needs no token, that says nothing until one is given. */
export function confirmSignIn() {
  const form = find('#sign-in');
  const hasToken = localStorage.getItem('token') !== null;
  find('#sign-out').hidden = !hasToken;
  if (hasToken && !form.hidden) {
    const hadFocus = form.contains(document.activeElement);
    form.hidden = true;
    form.reset();
    put(find('.problem', form), '');
    if (hadFocus) {
      const isBack = interrupted instanceof HTMLElement && interrupted.offsetParent !== null;
      (isBack ? interrupted : find('nav [aria-current]')).focus();
    }
  }
}

/** @param {() => void} refresh */
export function watchSignIn(refresh) {
  const form = find('#sign-in');
  form.addEventListener('submit', (/** @type {Event} */ event) => {
    event.preventDefault();
    put(find('.problem', form), '');
    keep(form.token.value);
    refresh();
  });
  find('#sign-out').addEventListener('click', () => {
    localStorage.removeItem('token');
    location.reload();
  });
}
