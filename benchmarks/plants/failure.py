"""The two ways in which a run ends early."""


class BadInput(Exception):
    """An argument or a file is wrong. The message says which, and how to mend it."""


class RunFailed(Exception):
    """Hems or the simulator stopped working."""
