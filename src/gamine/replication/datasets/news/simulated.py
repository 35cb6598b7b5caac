"""A simulated stand-in for NELA-GT, written as the raw files of a corpus.

Only the outlet mix comes from the paper. No constant here was fitted to any of its results.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.arrays import Indices, Reals
from gamine.errors import InputError
from gamine.io.atomic import replacing, write_text
from gamine.replication.datasets.apportion import apportion
from gamine.replication.datasets.specs import SimulatedNews

# Table 10: label, factuality, questionable, conspiracy; then outlets, and their articles.
OUTLET_CLASSES = (
    (0, 5, 0, 0, 4, 993),
    (0, 4, 0, 0, 69, 29021),
    (0, 3, 0, 0, 18, 6549),
    (0, 2, 0, 0, 1, 0),
    (2, 2, 0, 0, 40, 32303),
    (1, 2, 1, 0, 73, 15549),
    (1, 1, 0, 1, 112, 14337),
    (1, 0, 1, 1, 24, 1987),
)
# Each topic's first word is its keyword.
TOPICS = (
    "capitol senate riot police election ballot hearing protest guard barricade vote inquiry",
    "virus vaccine hospital mask lockdown dose nurse variant testing clinic outbreak quarantine",
    "market shares bank inflation wages budget trade factory profit investor tax mortgage",
    "storm flood forest harvest drought river snow wildfire coast climate energy wildlife",
    "league coach stadium goal season final injury transfer record referee trophy marathon",
)
DETAILS = (
    "airport bridge campus castle court ferry garden harbour island library mine museum "
    "orchestra park prison railway school theatre tower tunnel village warehouse farmers "
    "teachers pilots students lawyers drivers engineers artists doctors soldiers miners "
    "morning midnight winter summer northern southern eastern western ancient crowded silent"
)
TONES = (
    "reported confirmed according officials data review",
    "critics dispute argue opinion claims debate",
    "shocking secret exposed hoax hidden outrage",
)
ARTICLES_PER_STORY = 30
DIMENSIONS, LATENT_DIMENSIONS = 384, 16


def simulate_news(spec: SimulatedNews, folder: Path) -> None:
    """Write simulated articles and outlet labels to `folder`, and embeddings if asked for."""
    if sum(spec.topics) > spec.articles:
        raise InputError(f"the topics {spec.topics} need more than {spec.articles} articles")
    rng = np.random.default_rng(spec.seed)
    classes = np.array(OUTLET_CLASSES)
    sizes = classes[:, 4]
    outlet_class = rng.permutation(apportion(classes[:, 5], spec.articles))
    outlet = (np.cumsum(sizes) - sizes)[outlet_class] + rng.integers(sizes[outlet_class])
    tone = np.array([0, 2, 1])[classes[outlet_class, 0]]
    others = 2 + apportion([1] * (len(TOPICS) - 2), spec.articles - sum(spec.topics))
    topic = rng.permutation(np.append(np.repeat([0, 1], spec.topics), others))
    stories = 1 + np.bincount(topic) // ARTICLES_PER_STORY
    story = (np.cumsum(stories) - stories)[topic] + rng.integers(stories[topic])
    if spec.embeddings:
        texts = [f"{TOPICS[t].split()[0]} {number}" for number, t in enumerate(topic)]
        with replacing(folder / "embeddings.npy") as scratch:
            np.save(scratch, _embeddings(topic, story, tone, rng))
    else:
        texts = _texts(topic, story, tone, rng)
    labels = pd.DataFrame(
        np.repeat(classes[:, :4], sizes, axis=0),
        columns=["label", "factuality", "questionable-source", "conspiracy-pseudoscience"],
        index=pd.Index([f"simulated-outlet-{n}" for n in range(sizes.sum())], name="source"),
    )
    articles = {
        "id": [f"simulated-{number:07}" for number in range(spec.articles)],
        "date": [f"2021-01-{day:02}" for day in rng.integers(1, 32, spec.articles)],
        "source": labels.index[outlet],
        "content": texts,
    }
    write_text(folder / "labels.csv", labels.to_csv())
    with (
        replacing(folder / "articles.db") as scratch,
        closing(sqlite3.connect(scratch)) as database,
    ):
        pd.DataFrame(articles).to_sql("newsdata", database, index=False)


def _texts(topic: Indices, story: Indices, tone: Indices, rng: np.random.Generator) -> list[str]:
    """Make each text a bag of words from its topic, its story and its outlet's tone."""
    details = rng.choice(DETAILS.split(), (story.max() + 1, 5))
    texts = []
    for topic_number, story_number, tone_number in zip(topic, story, tone, strict=True):
        keyword, *vocabulary = TOPICS[topic_number].split()
        words = [
            *rng.choice(vocabulary, 10),
            *rng.choice(details[story_number], 12),
            *rng.choice(DETAILS.split(), 4),
            *rng.choice(TONES[tone_number].split(), 2),
        ]
        texts.append(f"Simulated {keyword} story: {' '.join(rng.permutation(words))}.")
    return texts


def _embeddings(topic: Indices, story: Indices, tone: Indices, rng: np.random.Generator) -> Reals:
    """Draw overlapping clusters in a few dimensions, and project them to MiniLM's 384."""
    latent = rng.normal(size=(len(topic), LATENT_DIMENSIONS))
    for groups, scale in ((topic, 1.0), (story, 1.0), (tone, 0.3)):
        latent += scale * rng.normal(size=(groups.max() + 1, LATENT_DIMENSIONS))[groups]
    basis = rng.normal(size=(LATENT_DIMENSIONS, DIMENSIONS))
    return latent.astype(np.float32) @ basis.astype(np.float32)
