# The functions that rules call to find their inputs and parameters, by the file that holds the rules.


def one_of(names):
    """A wildcard constraint; without names, nothing matches it."""
    return "|".join(map(re.escape, names)) or "(?!)"


def of_kind(specs, kind):
    return one_of(name for name, spec in specs.items() if spec.kind == kind)


def spec(wildcards):
    return SETTINGS.datasets[wildcards.dataset]


# raw.smk


def download_source(wildcards):
    """One repository may serve several `raw` entries, each of which reads its own files."""
    uses = [
        (key, part) for key, part in SETTINGS.repositories() if part.name == wildcards.repository
    ]
    patterns = sorted({pattern for key, _ in uses for pattern in FILES_READ[key]})
    return uses[0][1].plain() | {"host": SETTINGS.git_host, "patterns": patterns}


def checkouts(wildcards):
    return {key: SETTINGS.checkout(part) for key, part in SETTINGS.repositories(wildcards.raw)}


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


def embedding_threads(wildcards):
    """A stand-in's few short texts are embedded sooner beside other jobs."""
    return 1 if corpus(wildcards).embeddings or corpus(wildcards).simulated else 8


# cells.smk


@cache
def cell_constraints(number):
    """With `USUAL_NUMBER`, a cell has one spelling, in which the preset's budget is left out."""
    usual = number == USUAL_NUMBER
    return {
        "dataset": one_of(SETTINGS.datasets),
        "algorithm": method_pattern(number, SETTINGS.methods, SETTINGS.random_methods),
        "d": r"0|[1-9]\d*" if usual else r"\d+",
        "shape": "uniform|skewed",
        "cost": r"[\w-]+",
        "budget": rf"|_r(?!{SETTINGS.budget}(?!\d))[1-9]\d*" if usual else r"|_r0*[1-9]\d*",
    } | dict.fromkeys(("alpha", "quality", "mu"), number)


def method_params(name):
    """All that the cells of one of the preset's methods depend on, besides their settings."""
    method = SETTINGS.methods[name]
    code = {"files": method_digest(method.file)} if method.file else {}
    return (
        method.model_dump(include={"function", "algorithm", "params"}, exclude_defaults=True) | code
    )


def method_file(algorithm, wildcards):
    name = SETTINGS.method_behind(algorithm.format(**wildcards))
    return PATHS.method(name) if name else []


def method_option(algorithm, wildcards):
    if not (name := SETTINGS.method_behind(algorithm.format(**wildcards))):
        return ""
    entry = SETTINGS.methods[name].for_jobs(name)._asdict()
    return shlex.join(
        ["--method", json.dumps({key: value for key, value in entry.items() if value})]
    )


def interpreter(wildcards, input):
    """Snakemake does not compare a parameter that takes `input`, so a move reruns no cell."""
    in_conda = DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method
    return "python" if in_conda else INTERPRETER


def usual_spelling(wildcards):
    fields = {key: wildcards[key] for key in Cell.__dataclass_fields__}
    budget = int(wildcards.budget.removeprefix("_r") or SETTINGS.budget)
    name = Cell(**fields | {"budget": None if budget == SETTINGS.budget else budget}).name
    if wildcards.kind == "cells":
        return PATHS.cell(name)
    return PATHS.scores(name, float(wildcards.ending.removeprefix("_mu").removesuffix(".csv")))


# outputs.smk


def reported(files, caption, category, **labels):
    """The first of the files goes into Snakemake's report."""
    first = report(files[0], caption=f"../report/{caption}.rst", category=category, labels=labels)
    return [first, *files[1:]]


def context_of(exhibit):
    """What an exhibit needs to know of the preset. A change there reruns only those that need it."""
    context = {"notes": SETTINGS.notes, "roles": SETTINGS.role_of}
    if exhibit["kind"] == "figure":
        style = SETTINGS.figure_style
        context = {"notes": SETTINGS.notes, "style": style and style.as_posix()}
        context["methods"] = [*SETTINGS.methods] if shows_own_methods(exhibit) else []
    return context


def shows_own_methods(exhibit):
    cells = (cell for file in exhibit["inputs"] for cell in MEASURES[file.stem].cells)
    return bool(SETTINGS.methods) and any(SETTINGS.method_behind(c.algorithm) for c in cells)


def preset_arguments():
    """The words that choose this preset, for the commands on its page."""
    files, keys = workflow.config_settings.configfiles, workflow.config_settings.config_args
    arguments = ["--configfile", *map(os.path.relpath, files)] if files else []
    return [*arguments, "--config", *keys] if keys else arguments


# experiments.smk


def refuse_taken_name(experiment):
    """In a module, `rules` holds only our rules, while `workflow.is_rule` knows the host's too."""
    with suppress(WorkflowError), plain_messages():
        getattr(rules, experiment)
        raise InputError(
            f"experiments.{experiment}: another target has that name; choose a new one"
        )
