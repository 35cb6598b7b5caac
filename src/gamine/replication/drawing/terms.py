"""The symbols and terms that figures use, each with a short explanation to print below them."""

import re

from matplotlib.figure import Figure
from matplotlib.text import Text

# Each key is a regular expression. A figure gets the explanation if any of its text matches.
TERMS = {
    r"[Ee]xposure|Δ": "Exposure: the harm that users meet, as a model of random clicks predicts.",
    r"[Ss]egregation|\bMMS\b": "Segregation: how many steps a user stays among harmful nodes.",
    r"[Rr]ewir": "Rewiring: giving one edge (a recommendation) a new target.",
    r"\bGamine\b": "Gamine: the paper's greedy method.",
    r"\bMMS\b": "MMS: an earlier method, which minimises the maximum segregation.",
    r"\b(un)?pruned\b": "Unpruned, it tries all rewirings; pruned, it skips hopeless ones.",
    r"\bBL[1-4]\b": "Baselines: BL1 rewires at random, BL2 starts from the most exposed target, "
    "BL3 from the most visited source, and BL4 ranks all rewirings once.",
    r"\bBatch\b": "Batch: Gamine with many rewirings in a round.",
    r"\bBusiest link\b": "Busiest link: rewires the edge that carries the most harm.",
    r"Look-ahead": "Look-ahead: each item's score is lowered by the harm that it leads to. Cost "
    "alone: by its own cost. Relevance lost: the fall in the mean nDCG per view.",
    r"\bbound\b": "Bound: no plan with this many rewirings can leave less.",
    r"\bq\b": "q: the share of the best possible relevance (nDCG) that a changed list must keep.",
    r"\bd\b": "d: edges out of each node.",
    r"α": "α: the chance that a user stops at each step.",
    r"\b[Ss]hape\b": "Shape: clicks on a list are even (uniform), or favour its top (skewed).",
    r"\b[Cc]osts?\b": "Cost: a node's harm, from 0 to 1.",
    r"\b[BR][12]\b": "B1 and B2 are two ways to assign binary costs, and R1 and R2 graded ones.",
    r"\bcost [BR]\b": "Cost B is binary, and cost R is graded.",
    r"\bS[UH]\b": "SU, SH: simulated graphs whose edges go to random nodes (SU), or mostly to "
    "nodes of similar cost (SH).",
    r"\bS[UH]-\d": "The number after the name counts the nodes.",
    r"β": "β: the share of nodes that are drawn as harmful.",
    r"Δ|στ": "Δ: the exposure that a rewiring removes. στ: a quick estimate of Δ, the edge's "
    "traffic times the drop in its target's exposure.",
    r"\b[Ss]afe\b": "Safe: no path leads from the node to harm.",
    r"[Ii]n-degree": "In-degree: the number of edges into a node.",
    r"\bALS\b": "ALS: alternating least squares, the recommender that builds the graph.",
    r"\bobserved-log\b": "Its settings: default never recommends a link that it was trained on, "
    "observed may do so, and observed-log also gives those links more weight.",
    r"\bNONE\b": "NONE: the video's channel is in no category.",
    r"\bIDW\b": "IDW: Intellectual Dark Web.",
    r"\bMRA\b": "MRA: men's rights activists.",
    r"\bMGTOW\b": "MGTOW: Men Going Their Own Way.",
    r"\bPUA\b": "PUA: pick-up artists.",
}


def explain_terms(figure: Figure) -> str:
    """Return the explanations of the terms that occur in the figure's text."""
    words = " ".join(word for text in figure.findobj(Text) for word in text.get_text().split())
    return " ".join(meaning for pattern, meaning in TERMS.items() if re.search(pattern, words))
