"""Check that a page of the manual contains a sentence, whose numbers a test has computed."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def assert_says(page, *sentences):
    """Line breaks, bold type and the targets of links are left out of the comparison."""
    text = re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", (ROOT / page).read_text()).replace("**", "")
    missing = [sentence for sentence in sentences if sentence not in " ".join(text.split())]
    assert not missing, "\n".join([f"{page} should say:", *missing])
