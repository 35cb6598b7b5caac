# Rules call these functions to find their inputs and parameters. They are grouped by rule file.

from snakemake.settings.types import DeploymentMethod

from gamine.replication.cells.cell import USUAL_NUMBER, Cell
from gamine.replication.cells.methods import method_pattern
from gamine.replication.datasets.sources import SOURCES
from gamine.replication.presets.method_checks import with_checked_params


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
        (repository, SOURCES[raw.kind].reads[key])
        for name, raw in SETTINGS.raw.items()
        for key, repository in SETTINGS.repositories(name)
        if repository.name == wildcards.repository
    ]
    patterns = sorted({pattern for _, patterns in uses for pattern in patterns})
    return uses[0][0].plain() | {"host": SETTINGS.git_host, "patterns": patterns}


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
        "d": r"all|0|[1-9]\d*" if usual else r"all|\d+",
        "shape": "uniform|skewed",
        "cost": r"[\w-]+",
        "budget": rf"|_r(?!{SETTINGS.budget}(?!\d))[1-9]\d*" if usual else r"|_r0*[1-9]\d*",
    } | dict.fromkeys(("alpha", "quality", "mu"), number)


def cells_named(names):
    """Return the cells with these names, each once however it is spelt."""
    return list(dict.fromkeys(map(Cell.named, names)))


def cell_files(cells):
    return [PATHS.cell(cell.name) for cell in cells]


def cell_inputs(cell):
    """Return the inputs of a cell, which may be given as its wildcards."""
    files = [*SETTINGS.dataset_files(cell.dataset), PATHS.cell_settings]
    if name := SETTINGS.method_behind(cell.algorithm):
        require_packages_of(name)
        files.append(PATHS.method(name))
    return files


@cache
def require_packages_of(method):
    """Stop if the method imports what is not installed. Only a target that uses it gets here."""
    with plain_messages(), muted():
        with_checked_params(method, SETTINGS.methods[method])


def cell_options(cell):
    """Return the options of the command that computes a cell."""
    words = ["--datasets", PATHS.datasets.as_posix(), "--settings", json.dumps(SETTINGS.for_cells)]
    if name := SETTINGS.method_behind(cell.algorithm):
        entry = SETTINGS.methods[name].for_jobs(name)._asdict()
        words += ["--method", json.dumps({key: value for key, value in entry.items() if value})]
    return shlex.join(words)


def method_params(name):
    """Return all that the cells of a preset's method depend on, besides the shared settings."""
    method = SETTINGS.methods[name]
    keys = {"function", "algorithm", "params", "random"}
    entry = method.model_dump(include=keys, exclude_defaults=True)
    code = {"code": method_digest(method.file)} if method.file else {}
    return entry | code | {"files": file_digests(method.files)}


def interpreter(wildcards, input):
    """Return the Python that computes cells.

    `input` is unused on purpose. Snakemake does not compare a parameter whose function takes it, so
    moving the project, and with it the interpreter, reruns no cell.
    """
    in_conda = DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method
    return "python" if in_conda else workarounds.INTERPRETER


def usual_spelling(wildcards):
    """Return the usual path of the cell, or of the scores, that the wildcards describe."""
    fields = {key: wildcards[key] for key in Cell.__dataclass_fields__}
    budget = int(wildcards.budget.removeprefix("_r") or SETTINGS.budget)
    name = Cell(**fields | {"budget": None if budget == SETTINGS.budget else budget}).name
    if wildcards.kind == "cells":
        return PATHS.cell(name)
    return PATHS.scores(name, float(wildcards.ending.removeprefix("_mu").removesuffix(".csv")))


# measures.smk


def cells_of(inputs):
    """List the cells that a measure reads, those of its grids included."""
    in_grids = (cell for grid in inputs.grids for cell in fan_out(grid))
    return list(dict.fromkeys([*inputs.cells, *in_grids]))


def files_of(inputs):
    """List the files that a measure reads, other than cells."""
    datasets = [
        file for name in sorted({*inputs.datasets}) for file in SETTINGS.dataset_files(name)
    ]
    return [*datasets, *(PATHS.measure(job.name) for job in inputs.measures), *inputs.files]


def timed_measures():
    return [name for name, job in CATALOGUE.measures.items() if job.measure.timed]


# outputs.smk


def exhibit_files(target):
    return next(each["outputs"] for each in CATALOGUE.exhibits if each["target"] == target)


def findings(wildcards):
    """Return the measures behind the verdicts. Stop if they should include a grid that is empty."""
    if SETTINGS.with_grid and (reason := CATALOGUE.left_out.get("measure_grid_findings")):
        with plain_messages():
            raise InputError(f"the default target cannot be made: {reason}")
    return CATALOGUE.findings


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
        cells = SETTINGS.cell_folder.as_posix()
        context["cells"] = {"folder": cells, "budget": SETTINGS.budget, "seed": SETTINGS.seed}
        context["methods"] = [*SETTINGS.methods] if shows_own_methods(exhibit) else []
    if shows_own_methods(exhibit):
        context["labels"] = SETTINGS.labels
    return context


def shows_own_methods(exhibit):
    inputs = [CATALOGUE.measures[file.stem].inputs for file in exhibit["inputs"]]
    algorithms = {cell.algorithm for each in inputs for cell in each.cells}
    algorithms |= {name for each in inputs for grid in each.grids for name in grid.algorithms}
    return any(map(SETTINGS.method_behind, algorithms))


def preset_arguments():
    """Return the arguments that choose this preset, for the commands on its page."""
    files, keys = GIVEN.configfiles, GIVEN.config_args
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
