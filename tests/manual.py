"""Check a sentence of the manual against what a test has computed."""

import re
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[1]


def assert_says(page, *sentences):
    """The page has these sentences, apart from line breaks, bold type and the targets of links."""
    text = re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", (ROOT / page).read_text()).replace("**", "")
    text = " ".join(text.split())
    # A sentence must not match in the middle of a number, as "5%" would in "95%".
    pattern = r"(?<!\d)(?<!\d[.,]){}(?![.,]?\d)"
    missing = [each for each in sentences if not re.search(pattern.format(re.escape(each)), text)]
    assert not missing, "\n".join([f"{page} should say:", *missing])


def assert_rightly_says(page, sentence, holds):
    """The page has this sentence, and it is true. `holds` is one truth value, or several."""
    assert_says(page, sentence)
    values = np.ravel(holds)
    assert len(values) > 0, f"there is nothing to check this against: {sentence}"
    assert values.all(), f"{page} says what is no longer true: {sentence}"
