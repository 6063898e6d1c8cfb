"""The error that a user can act on."""


class InputError(Exception):
    """Something is wrong with a file, an option or a store. Each argument is one line of it."""

    def __str__(self) -> str:
        return "\n".join(self.args)


class ParameterError(InputError):
    """A parameter given in the call, and not in a file, is wrong."""


class StoreBusyError(InputError):
    """The store could not be written, for a reason that may pass: its lock, or a full disk."""
