"""Put a run's record into words, for the pages that say how the published results were made."""

from pathlib import Path

from gamine.io.records import Record, read_record

# These do the computing. The record has the versions of all other packages too.
MAIN_PACKAGES = ("numpy", "scipy", "numba", "pandas", "implicit", "torch", "sentence-transformers")


def provenance(file: Path) -> dict[str, str]:
    """Return the facts in a run's record as plain text, by heading."""
    record = read_record(file)
    versions = record["packages"]
    packages = [f"{name} {versions[name]}" for name in MAIN_PACKAGES if name in versions]
    stages = record["job_seconds_by_stage"].items()
    cores = f"{record['cores']} {'core' if record['cores'] == 1 else 'cores'}"
    return {
        "Code": f"gamine {record['version']}, {_commit(record)}",
        "Packages": ", ".join([f"Python {record['python']}", *packages]),
        "Machine": f"{cores} of {record['processor']}, on {record['system']}",
        "Time on the clock": _duration(record["wall_seconds"]),
        "Jobs": f"{record['jobs']:,}, whose times add up to {_duration(record['job_seconds'])}: "
        + ", ".join(f"{stage} {_duration(seconds)}" for stage, seconds in stages),
        "Peak memory": f"{record['peak_memory_mb']:,} MiB, in the largest job",
    }


def _commit(record: Record) -> str:
    if record["commit"] is None:
        return "from an unknown commit"
    changes = "with" if record["uncommitted_changes"] else "without"
    return f"at commit {record['commit']}, {changes} uncommitted changes"


def _duration(seconds: int | None) -> str:
    if seconds is None:
        return "unknown"
    return f"{seconds} s" if seconds < 60 else f"{seconds / 60:,.0f} min"
