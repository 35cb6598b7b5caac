"""The paper's claims and their parts. Each criterion was fixed before any result was seen."""

from dataclasses import replace
from functools import partial

from gamine.replication.claims import quantities as q
from gamine.replication.claims import scopes
from gamine.replication.claims.parts import Claim, Criterion, Part

CLAIMS = {
    1: Claim("100 rewirings at q = 0.95 halve exposure on video", "about 0.5 is left (Figure 2)"),
    2: Claim("q = 0.5 costs little, and the reduction falls as q rises", "Figure 2"),
    3: Claim("Gamine beats BL1 to BL4, of which BL3 and BL4 are strong", "Figure 3"),
    4: Claim(
        "Gamine beats MMS on exposure, and on video for q ≥ 0.9 on segregation; MMS stops early",
        "in every setting of Figures 4 and 27",
    ),
    5: Claim(
        "A round's time is linear for Gamine, quadratic for unpruned MMS; a larger q is faster",
        "powers of about 1 and 2 (Figure 5), and Figure 23",
    ),
    6: Claim(
        "Smaller d and α give larger reductions; the skewed shape drops faster at first",
        "Figures 19 and 20",
    ),
    7: Claim("On video, B1 is the easiest cost function and R2 the hardest", "Figure 21"),
    8: Claim("News is harder, and q hardly matters there", "at best about 0.7 is left (Figure 26)"),
    9: Claim("In-degrees are far more skewed in video than in news", "about 10 times (Figure 15)"),
    10: Claim(
        "Most graphs have the safe nodes that the greedy guarantee needs",
        "all video graphs, and about two thirds of the news graphs (Figure 17)",
    ),
    11: Claim("Δ and στ correlate almost perfectly", "close to 1 (Figure 25)"),
    12: Claim(
        "Rewired edges have larger in-degree sums; under a strict q, many stay among harmful nodes",
        "Figures 28 and 9",
    ),
    13: Claim("The median effect of moderate cost noise is near zero", "Figure 18"),
    14: Claim("f/n over the synthetic graphs has the range of Table 2", "1.291 to 15.231"),
    15: Claim("The NELA labels give Table 10's outlet counts", str(q.PAPER_OUTLETS)[1:-1]),
}

POSITIVE = Criterion(0, strict=True)

_PARTS = (
    *(
        Part(
            name,
            f"Exposure halves under cost {cost}",
            "the share left at q = 0.95",
            Criterion(high=0.5),
            partial(q.left_under, cost),
            ["halving"],
            scopes.each_video,
        )
        for name, cost in (("1a", "B1"), ("1b", "B2"))
    ),
    Part(
        "2a",
        "q = 0.5 costs little",
        "the share left at q = 0.5 less that at q = 0",
        Criterion(high=0.05),
        q.price_of_half_quality,
        ["quality_thresholds"],
        scopes.each_graph,
    ),
    Part(
        "2b",
        "A larger q leaves no less",
        "the rise in the share left from one q to the next",
        Criterion(-0.005),
        partial(q.rises_with, "quality"),
        ["quality_thresholds"],
        scopes.each_graph,
    ),
    Part(
        "3a",
        "Gamine beats every baseline",
        "what the best baseline leaves less what Gamine leaves",
        POSITIVE,
        partial(q.lead_of, "gamine", ["bl1", "bl2", "bl3", "bl4"]),
        ["baselines"],
        scopes.each_draw,
    ),
    *(
        Part(
            name,
            f"{baseline} beats BL1 and BL2",
            f"what the better of BL1 and BL2 leaves less what {baseline} leaves",
            POSITIVE,
            partial(q.lead_of, baseline.lower(), ["bl1", "bl2"]),
            ["baselines"],
            scopes.each_video_draw,
        )
        for name, baseline in (("3b", "BL3"), ("3c", "BL4"))
    ),
    Part(
        "4a",
        "Gamine beats MMS on exposure",
        "what MMS leaves less what Gamine leaves",
        POSITIVE,
        partial(q.lead_over_mms, "exposure", 0),
        ["mms_video"],
        scopes.each_graph,
    ),
    *(
        Part(
            name,
            f"Gamine matches MMS on {words} segregation",
            "what MMS leaves of it less what Gamine leaves, for q ≥ 0.9",
            Criterion(-1e-6),
            partial(q.lead_over_mms, objective, q.STRICT),
            ["mms_video"],
            scopes.each_video,
        )
        for name, words, objective in (
            ("4b", "maximum", "max_segregation"),
            ("4c", "total", "total_segregation"),
        )
    ),
    Part(
        "4d",
        "MMS stops early",
        "the number of rewirings that MMS leaves unspent, for q ≥ 0.9",
        POSITIVE,
        q.rewirings_unspent_by_mms,
        ["mms_video"],
        scopes.each_video,
    ),
    *(
        Part(
            name,
            statement,
            "the power of n that a round's time follows at q = 0.99",
            criterion,
            partial(q.power_of_n, algorithm),
            ["timing"],
            scopes.each_timed_family,
        )
        for name, statement, algorithm, criterion in (
            ("5a", "Gamine's rounds take linear time", "gamine", Criterion(0.5, 1.5)),
            (
                "5b",
                "Unpruned MMS takes quadratic time",
                "mms-unpruned",
                Criterion(1.5, strict=True),
            ),
        )
    ),
    Part(
        "5c",
        "A larger q is faster",
        "a round's time at q = 0.99 over that at q = 0.05",
        Criterion(high=1, strict=True),
        q.time_under_strict_quality,
        ["timing_by_quality"],
        scopes.each_timed,
    ),
    *(
        Part(
            name,
            f"A smaller {symbol} leaves less",
            f"the rise in the share left from one {symbol} to the next",
            POSITIVE,
            partial(q.rises_with, axis),
            [table],
            scope,
        )
        for name, symbol, axis, table, scope in (
            ("6a", "d", "d", "out_degree", scopes.each_with_all_degrees),
            ("6b", "α", "alpha", "absorption", scopes.each_graph),
        )
    ),
    Part(
        "6c",
        "The skewed shape drops faster at first",
        "what the uniform shape leaves after ten rewirings less what the skewed one leaves",
        POSITIVE,
        q.early_lead_of_skewed,
        ["absorption"],
        scopes.each_graph,
    ),
    Part(
        "7a",
        "Cost B1 is the easiest",
        "the least that another cost function leaves less what B1 leaves",
        Criterion(0),
        partial(q.left_by_others_less, "B1"),
        ["cost_functions"],
        scopes.each_video_with_all_costs,
    ),
    Part(
        "7b",
        "Cost R2 is the hardest",
        "what R2 leaves less the most that another cost function leaves",
        POSITIVE,
        partial(q.left_beyond_others, "R2"),
        ["cost_functions"],
        scopes.each_video_with_all_costs,
    ),
    Part(
        "8a",
        "News loses at most 40% of its exposure",
        "the share left at q = 0.95",
        Criterion(0.6),
        q.left_at_high_quality,
        ["news"],
        scopes.each_news,
    ),
    Part(
        "8b",
        "News loses no more than video",
        "the least that the news graph leaves at q = 0.95 less the most that a video graph leaves",
        Criterion(0),
        q.left_beyond_video,
        ["news", "halving"],
        scopes.each_news_beside_videos,
    ),
    Part(
        "8c",
        "q hardly matters on news",
        "the range of the shares left at q = 0.5, 0.9 and 0.95",
        Criterion(high=0.02),
        q.spread_over_quality,
        ["news"],
        scopes.each_news,
    ),
    Part(
        "9a",
        "Video in-degrees are more skewed",
        "the largest in-degree's share of all edges, over the same in the largest news graph",
        Criterion(5),
        q.skew_beside_news,
        ["in_degrees"],
        scopes.each_video_beside_news,
    ),
    Part(
        "10a",
        "Every video graph has d safe nodes",
        "the number of safe nodes over d",
        Criterion(1),
        q.safe_nodes_over_d,
        ["safety"],
        scopes.each_video,
    ),
    Part(
        "10b",
        "About two thirds of the news graphs have d safe nodes",
        "the share of the combinations of dataset, d and cost that have d safe nodes",
        Criterion(0.5, 0.85),
        q.share_with_enough_safe_nodes,
        ["safety"],
        scopes.all_news,
    ),
    *(
        Part(
            name,
            f"Δ and στ agree by {kind}'s correlation",
            "the correlation in a round",
            Criterion(0.95),
            partial(q.correlations, kind.lower()),
            ["heuristic"],
            scopes.synthetic_graphs,
        )
        for name, kind in (("11a", "Pearson"), ("11b", "Spearman"))
    ),
    Part(
        "12a",
        "Rewired edges have larger in-degree sums",
        "their median over that of all edges",
        Criterion(1, strict=True),
        q.in_degree_ratio,
        ["in_degree_sums"],
        scopes.each_graph,
    ),
    Part(
        "12b",
        "Many rewirings stay among harmful nodes",
        "the share of rewirings at q = 0.99 with three harmful nodes",
        Criterion(0.2),
        q.share_among_harmful,
        ["cost_classes"],
        scopes.each_video,
    ),
    *(
        Part(
            name,
            f"Cost {noise} hardly move the median",
            "the size of the median change in node exposure, over the mean exposure",
            Criterion(high=0.05),
            partial(q.median_change, noise),
            ["cost_noise"],
            scopes.each_draw,
        )
        for name, noise in (("13a", "flips"), ("13b", "swaps"))
    ),
    *(
        Part(
            name,
            f"The {words} f/n is within 10% of the paper's",
            f"the {words} f/n of all 288 graphs",
            Criterion(0.9 * printed, 1.1 * printed),
            partial(q.synthetic_extreme, which),
            ["synthetic_exposures"],
            scopes.synthetic_graphs,
        )
        for name, words, which, printed in (
            ("14a", "least", "min", 1.291),
            ("14b", "greatest", "max", 15.231),
        )
    ),
    Part(
        "15a",
        "The outlet counts are the paper's",
        "the difference between our count and the paper's",
        Criterion(high=0),
        q.outlet_count_errors,
        ["news_categories"],
        scopes.all_news,
    ),
)

PARTS = {part.name: part for part in _PARTS}
# The paper says that these patterns persist in every setting.
GRID_PARTS = {
    f"{part.name}-grid": replace(part, name=f"{part.name}-grid", tables=["grid"])
    for part in _PARTS
    if part.claim in (2, 6, 7)
}
ALL_PARTS = PARTS | GRID_PARTS
