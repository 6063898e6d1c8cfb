"""The error that a user can act on."""


class InputError(Exception):
    """Something is wrong with a file, an option or a store. The message is one line."""
