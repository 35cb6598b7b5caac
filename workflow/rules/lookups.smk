# The functions that rules call to find their inputs and recipes, by the file that holds the rules.

import re
from functools import cache


def one_of(names):
    """A wildcard constraint; without names, nothing matches it."""
    return "|".join(map(re.escape, names)) or "(?!)"


def of_kind(specs, kind):
    return one_of(name for name, spec in specs.items() if spec.kind == kind)


def spec(wildcards):
    return SETTINGS.datasets[wildcards.dataset]


# raw.smk


def download_recipe(wildcards):
    """One repository may serve several `raw` entries, each of which reads its own files."""
    uses = [use for use in SETTINGS.repositories() if use[1].name == wildcards.repository]
    files = CRAWL_FILES | NEWS_FILES | SITE_FILES | FORUM_FILES
    patterns = {name for key, _ in uses for name in files[key]}
    return recipe(fetch, uses[0][1], SETTINGS.git_host, sorted(patterns))


def checkouts(wildcards):
    return {key: SETTINGS.checkout(part) for key, part in SETTINGS.repositories(wildcards.raw)}


def converting(function):
    return lambda w: recipe(function, given=checkouts(w).values() if SETTINGS.mirror else [])


def simulated_news(embeddings):
    entries = SETTINGS.raw.items()
    return one_of(
        n for n, r in entries if r.kind == "simulated-news" and r.embeddings == embeddings
    )


# video.smk


def filtered_log(wildcards):
    shared = SETTINGS.sharing(wildcards.dataset, lambda video: video.for_filtering())
    return {name: file.format(dataset=shared) for name, file in FILTERED_LOG.items()}


def factors(wildcards):
    return FACTORS.format(
        dataset=SETTINGS.sharing(wildcards.dataset, lambda video: video.for_als())
    )


# news.smk


def corpus(wildcards):
    return SETTINGS.corpora[wildcards.corpus]


def embedding_recipe(wildcards):
    if corpus(wildcards).embeddings:
        return recipe(adopt_embeddings, path=corpus(wildcards).embeddings)
    return recipe(embed_corpus, model=SETTINGS.model, given=filter(None, [SETTINGS.model]))


def embedding_threads(wildcards):
    """A stand-in's few short texts are embedded sooner beside other jobs."""
    return 1 if corpus(wildcards).embeddings or corpus(wildcards).simulated else 8


def ranking_recipe(wildcards):
    news = spec(wildcards)
    return recipe(rank_articles, news, CORPUS.with_name(news.corpus), given=news.files())


# cells.smk


@cache
def cell_constraints(number):
    return {
        "dataset": one_of(SETTINGS.datasets),
        "algorithm": method_pattern(number, SETTINGS.methods),
        "d": r"0|[1-9]\d*" if number == USUAL_NUMBER else r"\d+",
        "shape": "uniform|skewed",
        "cost": r"[\w-]+",
    } | dict.fromkeys(("alpha", "quality", "mu"), number)


def lone_cell_input(wildcards):
    """Snakemake refuses two jobs that make one file. So beside a target that may need the cell's
    bundle, the rule `cell` asks for a file that does not exist, and the bundle takes over."""
    chosen = workflow.dag_settings
    names = [*chosen.targets, *chosen.forcerun, *chosen.until]
    alone = chosen.target_jobs or (
        chosen.targets and all(re.search(r"\b(cells|scores)/", str(name)) for name in names)
    )
    return [] if alone or cell_of(wildcards) not in BUNDLED else "left to its bundle"


def cell_of(wildcards):
    return Cell(**{name: wildcards[name] for name in Cell.__dataclass_fields__})


def cell_recipe(algorithm):
    shared = SETTINGS.model_dump(include=set(CELL_SETTINGS), exclude_defaults=True)
    if own := SETTINGS.methods.get(algorithm):
        method, name = (own.file, own.function), f"the cells of {algorithm}"
        return recipe(run_cells, PATHS.datasets, shared, method, given=[own.file], shared_name=name)
    return recipe(run_cells, PATHS.datasets, shared, shared_name="the cells")


def usual_spelling(wildcards):
    name = cell_of(wildcards).name
    if wildcards.kind == "cells":
        return PATHS.cell(name)
    return PATHS.scores(name, float(wildcards.ending.removeprefix("_mu").removesuffix(".csv")))


# outputs.smk


def reported(files, caption, category, **labels):
    """The first of the files goes into Snakemake's report."""
    first = report(files[0], caption=f"../report/{caption}.rst", category=category, labels=labels)
    return [first, *files[1:]]


def output_recipe(entry, tables):
    """The caption goes by its name, under which Snakemake's report looks it up."""
    if entry.is_figure:
        return recipe(
            render_figure, entry.function, tables, caption=entry.caption, notes=SETTINGS.notes
        )
    return recipe(render_table, entry.function, tables, SETTINGS.role_of, caption=entry.caption)


def preset_arguments():
    """The words that choose this preset, for the commands on its page."""
    files, keys = workflow.config_settings.configfiles, workflow.config_settings.config_args
    arguments = ["--configfile", *map(os.path.relpath, files)] if files else []
    return [*arguments, "--config", *keys] if keys else arguments
