"""The values over which the paper's experiments range."""

from gamine.options.model import Shape

DEGREES = (5, 10, 20)
ALPHAS = (0.05, 0.1, 0.2)
SHAPES: tuple[Shape, ...] = ("uniform", "skewed")
QUALITIES = (0.0, 0.5, 0.9, 0.95, 0.99)
COST_FUNCTIONS = ("B1", "B2", "R1", "R2")
# The paper's datasets, by the role under which a preset's dataset takes their place.
DATASETS = {
    "synthetic": "SU and SH, all sizes",
    "small_video": "YT-100k",
    "large_video": "YT-10k",
    "first_topic": "NF-Jan06",
    "second_topic": "NF-Cov19",
    "all_news": "NF-All",
}
