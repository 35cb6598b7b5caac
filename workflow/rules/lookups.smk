# Rules call these functions to find their inputs and parameters. They are grouped by rule file.


def one_of(names):
    """Return a wildcard constraint that matches just these names, or nothing if there are none."""
    return "|".join(map(re.escape, names)) or "(?!)"


def of_kind(specs, kind):
    return one_of(name for name, spec in specs.items() if spec.kind == kind)


def spec(wildcards):
    return SETTINGS.datasets[wildcards.dataset]


# raw.smk


def download_source(wildcards):
    """Return the arguments of `fetch` for a repository.

    One repository may serve several `raw` entries, so the patterns cover the files of them all.
    """
    uses = [
        (key, repository)
        for key, repository in SETTINGS.repositories()
        if repository.name == wildcards.repository
    ]
    patterns = sorted({pattern for key, _ in uses for pattern in FILES_READ[key]})
    return uses[0][1].plain() | {"host": SETTINGS.git_host, "patterns": patterns}


def checkouts(wildcards):
    return {
        key: SETTINGS.checkout(repository)
        for key, repository in SETTINGS.repositories(wildcards.raw)
    }


def simulated_news(embeddings):
    """Return a constraint for the simulated news entries with, or without, embeddings."""
    entries = SETTINGS.raw.items()
    return one_of(
        n for n, r in entries if r.kind == "simulated-news" and r.embeddings == embeddings
    )


# video.smk


def filtered_log(wildcards):
    """Return the files of a dataset's filtered log, which similar datasets may share."""
    shared = SETTINGS.sharing(wildcards.dataset, lambda video: video.for_filtering())
    return {name: file.format(dataset=shared) for name, file in FILTERED_LOG.items()}


def factors(wildcards):
    """Return the file of a dataset's ALS factors, which similar datasets may share."""
    return FACTORS.format(
        dataset=SETTINGS.sharing(wildcards.dataset, lambda video: video.for_als())
    )


# news.smk


def corpus(wildcards):
    return SETTINGS.corpora[wildcards.corpus]


def embedding_threads(wildcards):
    """Return 8 threads for real texts, and 1 for precomputed embeddings or simulated texts.

    The simulated texts are few and short, so it is faster to leave the cores to other jobs.
    """
    return 1 if corpus(wildcards).embeddings or corpus(wildcards).simulated else 8


# cells.smk


@cache
def cell_constraints(number):
    """Return the wildcard constraints of a cell's path. `number` is the pattern for a float.

    With `USUAL_NUMBER`, each cell has only one matching path, which omits the preset's budget.
    """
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
    """Return all that the cells of a preset's method depend on, besides the shared settings."""
    method = SETTINGS.methods[name]
    code = {"files": method_digest(method.file)} if method.file else {}
    return (
        method.model_dump(include={"function", "algorithm", "params"}, exclude_defaults=True) | code
    )


def method_file(algorithm, wildcards):
    """Return the file with the parameters of a cell's method, or none for a built-in one."""
    name = SETTINGS.method_behind(algorithm.format(**wildcards))
    return PATHS.method(name) if name else []


def method_option(algorithm, wildcards):
    """Return the option `--method` for a cell's command, or "" for a built-in algorithm."""
    if not (name := SETTINGS.method_behind(algorithm.format(**wildcards))):
        return ""
    entry = SETTINGS.methods[name].for_jobs(name)._asdict()
    return shlex.join(
        ["--method", json.dumps({key: value for key, value in entry.items() if value})]
    )


def interpreter(wildcards, input):
    """Return the Python that computes cells.

    `input` is unused on purpose. Snakemake does not compare a parameter whose function takes it, so
    moving the project, and with it the interpreter, reruns no cell.
    """
    in_conda = DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method
    return "python" if in_conda else INTERPRETER


def usual_spelling(wildcards):
    """Return the usual path of the cell, or of the scores, that the wildcards describe."""
    fields = {key: wildcards[key] for key in Cell.__dataclass_fields__}
    budget = int(wildcards.budget.removeprefix("_r") or SETTINGS.budget)
    name = Cell(**fields | {"budget": None if budget == SETTINGS.budget else budget}).name
    if wildcards.kind == "cells":
        return PATHS.cell(name)
    return PATHS.scores(name, float(wildcards.ending.removeprefix("_mu").removesuffix(".csv")))


# outputs.smk


def reported(files, caption, category, **labels):
    """Return the files, with the first one marked for Snakemake's report."""
    first = report(files[0], caption=f"../report/{caption}.rst", category=category, labels=labels)
    return [first, *files[1:]]


def context_of(exhibit):
    """Return what a figure or table needs to know of the preset.

    It gets no more than that, so that other changes to the preset do not rerun it.
    """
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
    """Return the arguments that choose this preset, for the commands on its page."""
    files, keys = workflow.config_settings.configfiles, workflow.config_settings.config_args
    arguments = ["--configfile", *map(os.path.relpath, files)] if files else []
    return [*arguments, "--config", *keys] if keys else arguments


# experiments.smk


def refuse_taken_name(experiment):
    """Stop if one of our rules already has the experiment's name.

    This asks `rules`, because in a module `workflow.is_rule` also knows the host's rules.
    """
    with suppress(WorkflowError), plain_messages():
        getattr(rules, experiment)
        raise InputError(
            f"experiments.{experiment}: another target has that name; choose a new one"
        )
