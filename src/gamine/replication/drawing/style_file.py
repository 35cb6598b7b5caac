"""Check a user's Matplotlib style file, so that a mistake in it does not pass in silence."""

import logging
from pathlib import Path

from matplotlib import font_manager, rc_context, rc_params_from_file, rcParams

from gamine.errors import InputError, warn


class _Refusal(logging.Handler):
    """Matplotlib only logs a wrong key or value, with its file and line, and then skips it."""

    def emit(self, record: logging.LogRecord) -> None:
        cause = record.getMessage().strip().partition("\nYou probably need")[0]
        raise InputError(f"figure_style: {cause}")


def check_style_file(file: Path) -> None:
    """Stop at a wrong key or value, and warn of a font that is not installed."""
    logger, refusal = logging.getLogger("matplotlib"), _Refusal(logging.WARNING)
    logger.addHandler(refusal)
    try:
        style = rc_params_from_file(file, use_default_template=False)
    finally:
        logger.removeHandler(refusal)
    with rc_context(style):
        try:
            font_manager.findfont(font_manager.FontProperties(), fallback_to_default=False)
        except ValueError:
            names = " or ".join(rcParams["font.family"])
            warn(f"{file}: no font {names} is installed, so Matplotlib takes its own")
