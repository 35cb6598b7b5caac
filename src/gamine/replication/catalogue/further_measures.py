"""The measures that go beyond the paper, and that a key of the preset asks for."""

from gamine.replication.catalogue.measures import Measure, dataset_files, of_datasets
from gamine.replication.datasets.specs import TransferTest
from gamine.replication.datasets.walks.store import WALK_FILES
from gamine.replication.experiments import (
    demotion,
    people,
)
from gamine.replication.experiments.transfer import transfer_tests
from gamine.replication.presets.settings import Settings


def transfer_measure(settings: Settings) -> dict[str, Measure]:
    """Return the measure of how plans fare on other graphs, if any test has its data."""
    tests, names = {}, []
    for title, test in _usable_tests(settings).items():
        tests[title] = {"test": test.plain(), "dataset": settings.datasets[test.here].plain()}
        names += test.datasets
    search = settings.model_dump(include={"budget", "recheck", "seed"})
    arguments = {"tests": tests, "datasets": settings.paths.datasets, "search": search}
    measure = Measure(transfer_tests, arguments, dataset_files(settings, names))
    return {"transfer": measure} if tests else {}


def demotion_measures(settings: Settings) -> dict[str, Measure]:
    """Return the measures of demotion, if the preset names datasets for it.

    Old penalties are tried only on those transfer tests (Figure 34) that name datasets under
    `there`, since demotion needs relevance scores on both graphs.
    """
    if not (names := settings.usable(settings.demotion)):
        return {}
    known_shares = {"demotion": 1.0, "demotion_half": 0.5, "demotion_fifth": 0.2}
    measures = {
        name: of_datasets(
            settings, demotion.with_known_labels, names, known=known, seed=settings.seed
        )
        for name, known in known_shares.items()
    }
    measures["demotion_by_alpha"] = of_datasets(settings, demotion.by_alpha, names)
    tests = {title: test for title, test in _usable_tests(settings).items() if test.there}
    files = dataset_files(settings, (n for test in tests.values() for n in test.datasets))
    test_entries = {title: test.plain() for title, test in tests.items()}
    arguments = {"tests": test_entries, "datasets": settings.paths.datasets}
    old = Measure(demotion.with_old_penalties, arguments, files)
    return measures | ({"demotion_old": old} if tests else {})


def people_measures(settings: Settings) -> dict[str, Measure]:
    """Return the measures that test the model on recorded walks, if the preset has any."""
    if not (name := settings.walks):
        return {}
    folder = settings.paths.raw(name)
    keys = {"dataset": name, "simulated": settings.raw[name].kind.startswith("simulated")}
    arguments = {"folder": folder, "seed": settings.seed, "keys": keys}
    search = {"search": settings.model_dump(include={"budget", "recheck"})}
    files = [folder / file for file in WALK_FILES]
    return {
        "people_predictions": Measure(people.predicted_costs, arguments, files),
        "people_plans": Measure(people.removed_costs, arguments | search, files),
        "people_candidates": Measure(people.by_candidates, arguments | search, files),
    }


def _usable_tests(settings: Settings) -> dict[str, TransferTest]:
    """Return the transfer tests whose datasets are all available, by title."""
    tests = settings.transfer.items()
    return {title: test for title, test in tests if settings.usable(test.datasets) == test.datasets}
