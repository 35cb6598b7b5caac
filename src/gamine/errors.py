"""What the package raises and warns about."""


class InputError(ValueError):
    """The input cannot be used; the message says where and why."""


class InputWarning(UserWarning):
    """The input can be used, but perhaps not as its author expects."""


class ConvergenceError(ArithmeticError):
    """A linear solve missed its tolerance, so there is no result to trust."""
