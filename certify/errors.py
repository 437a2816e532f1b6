"""The exceptions that callers are meant to catch."""


class InputError(ValueError):
    """Bad input or usage. The message names the cause and is fit to show to a user."""


class WorkersLostError(Exception):
    """A cluster can no longer do the work. The message names the cause."""


class ChildLostError(MemoryError):
    """A child process ended before it answered. That is how the system deals with one that takes too much memory."""


class Abandoned(BaseException):
    """A step that cannot stop by itself was given up. Like Ctrl-C, this passes through `except Exception`."""
