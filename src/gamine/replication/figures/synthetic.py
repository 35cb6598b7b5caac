"""Figures on the synthetic graphs."""

import pandas as pd
from matplotlib.figure import Figure

from gamine.replication.figures.distributions import boxes
from gamine.replication.figures.style import COLOURS, GREY, groups, look, panels, shared_legend


def beta_mixture(draws: pd.DataFrame) -> Figure:
    import seaborn as sns  # It takes a second to load, so only its figures do that.

    figure, (panel,) = panels(1, 1)
    for colour, ((nodes, name), part) in zip(
        COLOURS, groups(draws, ["nodes", "dataset"]), strict=False
    ):
        label = f"latently {nodes}: {name}"
        sns.histplot(
            part,
            x="cost",
            bins=50,
            binrange=(0, 1),
            stat="density",
            kde=True,
            color=colour,
            label=label,
            ax=panel,
        )
    panel.set(xlabel="Cost", xlim=(0, 1))
    shared_legend(figure)
    return figure


def synthetic_exposures(exposures: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 2, 2.2, sharex=True, sharey=True)
    setting = exposures.alpha.astype(str) + "\n" + exposures.harmful_fraction.astype(str)
    parts = groups(
        exposures.assign(setting=setting).sort_values("cost", kind="stable"), ["cost", "dataset"]
    )
    for panel, ((cost, dataset), part) in zip(axes, parts, strict=True):
        boxes(panel, part, "setting", "shape")
        panel.set(title=f"{dataset}, cost {cost}", ylabel="Exposure (quartiles, range)")
        panel.set_xlabel("α (upper) and harmful fraction β (lower)")
        panel.tick_params(axis="x", labelsize=6.5)
        panel.label_outer()
    shared_legend(figure, "shape")
    return figure


def gain_and_estimate(candidates: pd.DataFrame) -> Figure:
    parts = list(groups(candidates, "dataset"))
    figure, axes = panels(len(parts) // 2, 2, 2.2)
    for panel, (dataset, part) in zip(axes, parts, strict=True):
        points = panel.scatter(
            part.estimate, part.gain, s=9, c=part["round"], cmap="viridis", linewidths=0
        )
        limits = {"xlim": panel.get_xlim(), "ylim": panel.get_ylim()}
        panel.axline((0, 0), slope=1, color=GREY, linewidth=0.7, linestyle="--")
        panel.set(title=dataset, xlabel="Estimate στ", ylabel="Gain Δ", **limits)
    figure.colorbar(points, ax=axes, label="Round (dashed line: Δ = στ)", aspect=35)
    return figure


def correlations(candidates: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 2, sharey=True)
    rounds = candidates.drop_duplicates(["dataset", "round"])
    for panel, kind in zip(axes, ("pearson", "spearman"), strict=True):
        for number, (dataset, part) in enumerate(groups(rounds, "dataset")):
            panel.plot(part["round"], part[kind], label=dataset, **look(number % len(COLOURS)))
        panel.set(title=kind.capitalize(), xlabel="Round", xticks=rounds["round"].unique())
    axes[0].set_ylabel("Correlation")
    shared_legend(figure)
    return figure
