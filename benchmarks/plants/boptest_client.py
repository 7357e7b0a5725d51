"""One test on BOPTEST's REST service."""

import json
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from http.client import HTTPException
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from failure import BadInput, RunFailed

TIMEOUT_S = 600  # Selecting waits for a free worker, and a warm-up simulates a week.


class BoptestClient:
    def __init__(self, base_url: str, test_id: str) -> None:
        self._base_url = base_url
        self._test_id = test_id

    def call(self, method: str, action: str, arguments: Mapping[str, object] | None = None) -> Any:
        """Returns the payload of the answer."""
        url = f"{self._base_url}/{action}/{self._test_id}"
        return _field(_send(method, url, arguments), "payload", url)


@contextmanager
def select_test(base_url: str, test_case: str) -> Iterator[BoptestClient]:
    """Stops the test at the end, since it would keep one of the service's workers busy."""
    if not base_url.startswith(("http://", "https://")):
        raise BadInput(f"--url is {base_url}; expected an address that starts with http:// or https://.")
    base_url = base_url.rstrip("/")
    url = f"{base_url}/testcases/{test_case}/select"
    test_id = _field(_send("POST", url), "testid", url)
    try:
        yield BoptestClient(base_url, test_id)
    finally:
        try:
            _send("PUT", f"{base_url}/stop/{test_id}")
        except RunFailed as error:
            print(f"The test could not be stopped. {error}", file=sys.stderr)


def _send(method: str, url: str, arguments: Mapping[str, object] | None = None) -> str:
    try:
        request = Request(url, method=method)
        # The service parses whatever is labelled as JSON, and fails on an empty body.
        if arguments is not None:
            request.data = json.dumps(arguments).encode()
            request.add_header("Content-Type", "application/json")
        with urlopen(request, timeout=TIMEOUT_S) as response:
            body: bytes = response.read()
        return body.decode(errors="replace")
    except HTTPError as error:
        raise RunFailed(f"{method} {url}: status {error.code}. {_complaint(error)}") from None
    except (OSError, HTTPException, ValueError) as error:
        raise RunFailed(f"{method} {url}: {getattr(error, 'reason', error)}. Is BOPTEST running there?") from None


def _complaint(error: HTTPError) -> str:
    with error:
        text = error.read().decode(errors="replace")
    try:
        text = str(json.loads(text)["message"])
    except (ValueError, KeyError, TypeError):
        pass
    return " ".join(text.split())[:300]


def _field(answer: str, name: str, url: str) -> Any:
    try:
        return json.loads(answer)[name]
    except (ValueError, KeyError, TypeError):
        raise RunFailed(f"{url}: the answer has no {name}. Is this a BOPTEST service?") from None
