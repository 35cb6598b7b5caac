# What the rules look up in the preset and its plan.

from gamine.replication.datasets.specs import Repository
from gamine.replication.experiments.cell import Cell
from gamine.replication.jobs.bundles import Batch

CHECKOUTS = SETTINGS.checkouts()
NAMED = set(re.findall(r"[\w-]+", " ".join(sys.argv)))  # on the command line


def of_kind(specs, kind):
    return one_of(name for name, spec in specs.items() if spec.kind == kind)


def spec(wildcards):
    return SETTINGS.datasets[wildcards.dataset]


def checkouts(wildcards):
    parts = SETTINGS.raw[wildcards.raw]
    return {key: str(CHECKOUTS[part]) for key, part in parts if isinstance(part, Repository)}


def download_step(wildcards):
    """One repository may serve several `raw` entries."""
    uses = [
        (part, (CRAWL_FILES | NEWS_FILES | SITE_FILES)[key])
        for raw in SETTINGS.raw.values()
        for key, part in raw
        if isinstance(part, Repository) and part.name == wildcards.repository
    ]
    patterns = sorted({pattern for _, own in uses for pattern in own})
    return step(fetch, uses[0][0], SETTINGS.git_host, patterns)


def with_embeddings(simulated):
    raw = SETTINGS.raw.items()
    return one_of(n for n, r in raw if r.kind == "simulated-news" and r.embeddings == simulated)


def filtered_log_of(wildcards):
    return expand(FILTERED_LOG, dataset=SETTINGS.log_of(wildcards.dataset))


def factors_of(wildcards):
    return expand(rules.als.output, dataset=SETTINGS.factors_of(wildcards.dataset))[0]


def embedding_step(wildcards):
    if given := SETTINGS.corpora[wildcards.corpus].embeddings:
        return step(adopt_embeddings, path=given)
    return step(embed_corpus, model=SETTINGS.model)


def embedding_threads(wildcards):
    """A stand-in's few short texts are embedded sooner beside other jobs."""
    corpus = SETTINGS.corpora[wildcards.corpus]
    return 1 if corpus.embeddings or corpus.simulated else 8


def cell_of(wildcards):
    return Cell(**{name: wildcards[name] for name in Cell.__dataclass_fields__})


def batch_of(wildcards):
    return Batch(wildcards.dataset, wildcards.algorithm, wildcards.batch)


def usual_spelling(wildcards):
    name, threshold = cell_of(wildcards).name, wildcards.ending.removeprefix("_mu")
    if wildcards.kind == "cells":
        return PATHS.cell(name)
    return PATHS.scores(name, float(threshold.removesuffix(".csv")))


def reported(files, category, labels):
    """The first of the files goes into Snakemake's report."""
    caption = "../report/caption.rst"
    return [report(files[0], caption=caption, category=category, labels=labels), *files[1:]]


def made_by(rule):
    return one_of(name for name, job in PLAN.measures.items() if job.rule == rule)


def short_targets():
    """The jobs that `snakemake fig04` and the like name, with their outputs."""
    for job in PLAN.figures.values():
        yield job, reported(job.outputs, "Figures", job.labels)
    for job in PLAN.tables.values():
        yield job, reported(job.outputs, "Tables", job.labels)
    # These are seldom wanted, and would crowd the list of rules.
    for job in PLAN.measures.values():
        if job.name in NAMED:
            yield job, job.outputs
