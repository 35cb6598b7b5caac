"""What the command `demote` does."""

from pathlib import Path

from gamine.analysis import output_files
from gamine.analysis.demotion import DemotionSolution
from gamine.analysis.demotion_summary import describe_demotion, summarise_demotion
from gamine.analysis.input_summary import describe_candidates
from gamine.analysis.solution import or_none
from gamine.cli.flags import Files
from gamine.cli.interruption import on_interruption
from gamine.cli.reading import optional_table, relevance_chunks
from gamine.errors import recorded_warnings
from gamine.inputs import kinds
from gamine.inputs.candidates import Candidates, check_candidates
from gamine.messages import say
from gamine.options import DemotionOptions, ProblemOptions, ReadOptions
from gamine.progress import stage


def run_demote(
    files: Files,
    read_options: ReadOptions,
    problem_options: ProblemOptions,
    options: DemotionOptions,
    *,
    out: Path,
    extension: str,
) -> None:
    options.require_one_goal(files.penalties)
    names = ["penalties", "edges", "nodes", *(["frontier"] if options.frontier else [])]
    outputs = output_files.result_files(out, extension, names)
    output_files.require_writable(outputs, files.given.values())
    output_files.require_only_results(outputs)
    with recorded_warnings() as warned:
        candidates = _read(files, read_options)
        say(describe_candidates(candidates, problem_options.harm_threshold))
        lengths = candidates.relevance.list_lengths(options.length)
        output_files.require_fits(extension, max(int(lengths.sum()), len(lengths)))
        solution = DemotionSolution.find(candidates, problem_options, options)
        summary, tables = summarise_demotion(solution, read_options), solution.main_tables()
        output_files.warn_of_earlier_results(out, names, extension)
        inputs = {name: str(path) for name, path in files.given.items()}
        summary |= {"inputs": inputs, "warnings": warned, "tables": list(tables)}
        output_files.write_results(out, tables, summary, extension)
        say(*describe_demotion(summary))
        if options.frontier:
            # The frontier takes longer than the penalties, so those are on disk before it starts.
            with on_interruption(f"The penalties are in {out}, without the frontier."):
                frontier = or_none("the frontier", solution.frontier)
            further = {} if frontier is None else {"frontier": frontier}
            summary["tables"] = [*tables, *further]
            output_files.write_results(out, further, summary, extension)
    say(f"Results are in {out}")


def _read(files: Files, read_options: ReadOptions) -> Candidates:
    assert files.relevance is not None and files.costs is not None
    with stage("Reading"):
        return check_candidates(
            relevance_chunks(files.relevance, read_options),
            kinds.COSTS.read(files.costs, read_options),
            optional_table(kinds.START, files.start, read_options),
            optional_table(kinds.PENALTIES, files.penalties, read_options),
            read_options,
        )
