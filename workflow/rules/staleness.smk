# What makes a result outdated. Every rule that makes files has the input `stamp`. If it has other
# inputs, it has the parameter `inputs`, and if it has a script, the parameter `code`.

from gamine.io.records import write_record
from gamine.replication.jobs import adoption
from gamine.replication.jobs.command import runs_no_job
from gamine.replication.jobs.digests import code_digest, file_digests, method_digest
from gamine.replication.jobs.fingerprints import Makers, fingerprint_of_inputs

MAKERS = Makers(lambda: workflow.rules)


def code_of(script, *modules):
    """Return a parameter that digests a script and all that it imports."""
    return lambda _: code_digest(PROJECT / "workflow/scripts" / script, *modules)


def inputs_of(name):
    """Return a parameter that digests all that the inputs of this rule were made from."""
    return lambda wildcards: fingerprint_of_inputs(
        getattr(rules, name).rule, dict(wildcards.items()), MAKERS
    )


def claim_stored_results():
    """Renew the stamp and the token. Stop at foreign results, unless told to adopt or remake them."""
    adoption.renew_stamp(PATHS)
    # Redrawing is quick, so a preset that only redraws need not stop.
    if SETTINGS.redraw or runs_no_job(COMMAND):
        return
    folders = adoption.folders_without_our_token(PATHS)
    foreign = adoption.results_in(folders, MAKERS)
    if foreign and not (COMMAND.touch or COMMAND.forceall):
        raise adoption.refusal(foreign, rules.stored.rule.name, same_preset(COMMAND))
    if folders and not COMMAND.dryrun:
        if foreign and COMMAND.touch:
            foreign += write_missing_settings()
        adoption.take_over(PATHS, foreign)


def write_missing_settings():
    """Write the files of the rules `cells` and `method`, which `--touch` would leave missing.

    Return their paths. If a later run made these files, they would outdate the adopted cells.
    """
    files = {PATHS.method(name): {"method": method_params(name)} for name in SETTINGS.methods}
    files |= {PATHS.cell_settings: {"preset": SETTINGS.for_cells}}
    missing = [file for file in files if not file.exists()]
    for file in missing:
        write_record(file, files[file])
    return list(map(str, missing))
