"""Simulate walks.

They follow the model exactly, so they show the method but cannot test the model.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from gamine.replication.datasets.specs import SimulatedWalks
from gamine.replication.datasets.walks.store import WalkTables

LINKS, TOPICS, ALPHA = 10, 3, 0.2
SAME_TOPIC = 5  # how many times as likely a page of the same topic is as a target
GOALS = 50  # Goals only group the games; no walker heads for one.


def simulate_walks(spec: SimulatedWalks, folder: Path) -> None:
    """Draw a graph and random walks on it, and save them in `folder`.

    Popular pages attract more links and more starts. Each link gets a random share of its page's
    clicks.
    """
    rng, pages = np.random.default_rng(spec.seed), np.arange(spec.pages)
    topics, popularity = pages % TOPICS, rng.lognormal(size=spec.pages)
    targets = np.empty((spec.pages, LINKS), np.int32)
    for page in pages:
        odds = popularity * np.where(topics == topics[page], SAME_TOPIC, 1) * (pages != page)
        targets[page] = rng.choice(pages, LINKS, replace=False, p=odds / odds.sum())
    shares = rng.dirichlet(np.ones(LINKS), spec.pages)
    games, steps = np.arange(spec.games), []
    places = rng.choice(pages, spec.games, p=popularity / popularity.sum())
    while len(games):
        steps.append(pd.DataFrame({"game": games, "goal": games % GOALS, "page": places}))
        staying = rng.random(len(games)) >= ALPHA
        games, places = games[staying], places[staying]
        places = targets[places, rng.multinomial(1, shares[places]).argmax(axis=1)]
    WalkTables(
        pd.DataFrame({"source": pages.repeat(LINKS), "target": targets.ravel()}),
        pd.concat(steps).sort_values("game", kind="stable"),
        pd.DataFrame({"page": pages, "topic": [f"topic {topic + 1}" for topic in topics]}),
    ).save(folder)
