"""The error that the user can mend."""


class InputError(Exception):
    """Bad input, a wrong setting or a missing tool. The message names the cause; the command exits with status 2."""
