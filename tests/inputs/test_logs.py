"""Logs as trackers export them: pauses, spellings of times, histories, and ids that mislead."""

import math
import warnings
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gamine
from gamine.io.table import Table
from gamine.io.times import read_times

EDGES = pd.DataFrame(permutations("abcdefgh", 2), columns=["source", "target"])
# One visitor comes on three days. The first walk runs over midnight, into a month with a long name.
MOMENTS = pd.Series(
    pd.to_datetime(
        [
            *("2024-05-31 23:59:00", "2024-05-31 23:59:30", "2024-06-01 00:00:10"),
            *("2024-06-02 09:00:00", "2024-06-02 13:20:00", "2024-06-02 13:21:00"),
        ]
    )
).dt.as_unit("ns")
VIEWS = pd.DataFrame({"walk": "v", "node": [*"cabbdc"]})


def fit(log, **options):
    """Fit the log as a CSV file. Return the result, and the line that says what was read."""
    log.to_csv("log.csv", index=False)
    with warnings.catch_warnings(action="ignore"):
        fitted = gamine.fit("log.csv", EDGES, smoothing=0, **options)
    return fitted, fitted.read


def refusal(log, **options):
    with pytest.raises(gamine.InputError) as error:
        fit(log, **options)
    return str(error.value)


def clicks(fitted):
    edges = fitted.edges[fitted.edges.weight >= 1]
    return {row.source + row.target: row.weight for row in edges.itertuples()}


def spelt(form):
    return MOMENTS.dt.strftime(form)


SPELLINGS = {
    "iso": spelt("%Y-%m-%dT%H:%M:%SZ"),
    "utc with fractions": spelt("%Y-%m-%d %H:%M:%S") + pd.Series([".25", ""] * 3) + " UTC",
    "logging": spelt("%Y-%m-%d %H:%M:%S,123"),
    "short months": spelt("%d %b %Y %H:%M:%S"),
    "long months": spelt("%B %d, %Y %I:%M:%S %p"),
    "web server": spelt("%d/%b/%Y:%H:%M:%S +0000"),
    "mail": spelt("%a, %d %b %Y %H:%M:%S GMT"),
    "day first": spelt("%d/%m/%Y %H:%M:%S"),
    "mixed": spelt("%d.%m.%Y %H:%M:%S").where(MOMENTS.index % 2 == 0, spelt("%Y-%m-%d %H:%M:%S")),
    "packed": spelt("%Y%m%d%H%M%S"),
    "spreadsheet": (MOMENTS - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1),
    "seconds": MOMENTS.astype("int64") / 1e9,
    "milliseconds": MOMENTS.astype("int64") // 10**6,
    "nanoseconds": MOMENTS.astype("int64"),
}


@pytest.mark.parametrize("times", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_of_a_time_gives_the_order_and_the_pauses(files, times):
    log = VIEWS.assign(time=times).iloc[[0, 5, 2, 1, 4, 3]]
    fitted, said = fit(log)
    assert (clicks(fitted), fitted.alpha, fitted.record["walks"]) == (
        {"ca": 1, "ab": 1, "dc": 1},
        0.5,
        3,
    )
    assert "2 pauses of over 1,800 s ended a walk" in said
    assert fit(log, max_pause=math.inf)[0].record["walks"] == 1


SPANISH = spelt("%d/%m/%Y %I:%M:%S %p").str.replace("AM", "a. m.").str.replace("PM", "p. m.")
UNCLEAR = {
    "year first or last": (spelt("%y-%m-%d %H:%M:%S"), "%y-%m-%d %H:%M:%S"),
    "day or month": ((MOMENTS - pd.Timedelta(days=27)).dt.strftime("%d/%m/%Y %X"), "%d/%m/%Y %X"),
    "since the start": ((MOMENTS - MOMENTS[0]) // pd.Timedelta(milliseconds=1), "ms"),
    "packed with milliseconds": (spelt("%Y%m%d%H%M%S000"), "%Y%m%d%H%M%S%f"),
    "name of a zone": (spelt("%Y-%m-%d %H:%M:%S CEST"), "%Y-%m-%d %H:%M:%S CEST"),
    "zone after a month": (spelt("%d %b %Y %H:%M:%S EST"), "%d %b %Y %H:%M:%S EST"),
    "seconds since midnight": (36_000 + pd.Series([0, 0, 9, 5000, 9000, 9001]), "s"),
    "no year": (spelt("%b %d %H:%M:%S"), "%b %d %H:%M:%S"),
    "words for the half of the day": (SPANISH, None),
    "packed hours or seconds": (spelt("%Y%m%d%H"), None),
}


@pytest.mark.parametrize(("times", "time_format"), UNCLEAR.values(), ids=UNCLEAR)
def test_times_with_several_readings_need_their_format(files, times, time_format):
    log = VIEWS.assign(time=times)
    assert "time_format" in refusal(log)
    if time_format:
        assert clicks(fit(log, time_format=time_format)[0]) == {"ca": 1, "ab": 1, "dc": 1}


def test_a_unit_is_said_and_matters_only_for_pauses(files):
    assert "as with time_format='ms'" in fit(VIEWS.assign(time=SPELLINGS["milliseconds"]))[1]
    steps = VIEWS.head(3).assign(time=[3, 1, 2])
    assert clicks(fit(steps, max_pause=math.inf)[0]) == {"ab": 1, "bc": 1}
    assert "must be a strptime pattern" in refusal(steps, time_format="minutes")
    with pytest.raises(gamine.InputError, match="max_pause needs a column of times"):
        fit(VIEWS, max_pause=9)


@pytest.mark.parametrize(
    "form", ["171455400500000000{}", "1714554005.00000000{}", "2024-05-01 09:00:05.00000000{}"]
)
def test_nanoseconds_are_exact(files, form):
    fitted, said = fit(VIEWS.head(3).assign(time=[form.format(n) for n in (3, 1, 2)]))
    assert (clicks(fitted), "time of the one before" in said) == ({"ab": 1, "bc": 1}, False)


def test_times_of_day_need_the_column_date(files):
    log, dates = VIEWS.assign(signup_date="2020-01-01", time=spelt("%X")), spelt("%d.%m.%Y")
    assert "columns={'date': NAME}" in refusal(log.assign(day=dates))
    for column, options in (("Date", {}), ("day", {"columns": {"date": "day"}})):
        fitted, said = fit(log.assign(**{column: dates}), **options)
        assert clicks(fitted) == {"ca": 1, "ab": 1, "dc": 1}
        assert said.endswith("not used: 'signup_date'.")


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        (["13/01/2024", "01/13/2024"], "row 3: .* in another order than '13/01/2024', in row 2"),
        (["2024-01-13", "09:00"], "row 3: time '09:00' is not a time"),
        (["2024-01-13", "2024-13-45"], "row 3: time '2024-13-45' is not a time"),
        (["2024-01-13 09:00+02:00", "2024-01-13 09:01"], "row 3: .* has no zone"),
    ],
)
def test_times_that_contradict_each_other_are_refused(files, times, cause):
    with pytest.raises(gamine.InputError, match=cause):
        fit(VIEWS.head(2).assign(time=times))


FORMS = [
    "%Y-%m-%d %H:%M:%S UTC",
    "%d %b %Y %H:%M:%S",
    "%d/%b/%Y:%H:%M:%S +0000",
    "%B %d, %Y %I:%M:%S %p",
]


@given(
    st.lists(
        st.tuples(st.integers(10**9, 2 * 10**9), st.sampled_from(FORMS)), min_size=1, max_size=8
    )
)
def test_any_mix_of_spellings_is_read_to_the_second(moments):
    texts = [pd.Timestamp(seconds, unit="s").strftime(form) for seconds, form in moments]
    times = read_times(Table("log", pd.DataFrame({"time": texts})))
    assert (times.ticks // times.per_second).tolist() == [seconds for seconds, _ in moments]


@pytest.mark.parametrize("write", [" ".join, "|".join, list], ids=["spaces", "bars", "brackets"])
@pytest.mark.parametrize("time", [None, "2024-05-01 09:00:00", "11/15/2019 8:55:22 AM"])
def test_repeated_and_empty_histories_count_once_or_not_at_all(files, write, time):
    rows = [("u", "ab"), ("u", "abc"), ("v", "ab"), ("u", "abc"), ("w", "")]
    log = pd.DataFrame([(walk, write(nodes)) for walk, nodes in rows], columns=["walk", "node"])
    fitted, said = fit(log if time is None else log.assign(time=time))
    assert (clicks(fitted), fitted.alpha) == ({"ab": 2, "bc": 1}, 0.4)
    assert "2 row(s) hold a history that another row of their walk repeats, such as row 2" in said
    assert "1 empty list of views, left out" in fitted.read


def test_a_history_may_have_a_time_for_each_view(files):
    log = pd.DataFrame(
        {"walk": ["u"], "node": ["a b c"], "time": ["1714554009 1714554001 1714554005"]}
    )
    assert clicks(fit(log)[0]) == {"bc": 1, "ca": 1}


def walks(count, order=list):
    rng = np.random.default_rng(0)
    rows = [
        (f"s{n}", node) for n in range(count) for node in order(rng.permutation([*"abcdefgh"])[:3])
    ]
    return pd.DataFrame(rows, columns=["walk", "node"])


def test_walks_that_are_sorted_by_id_are_refused(files):
    assert fit(walks(30))[0].alpha == pytest.approx(1 / 3)
    assert "seem to be sorted" in refusal(walks(30, sorted))
    assert "go to an earlier id" in refusal(walks(30, sorted)[::-1])


def test_numbers_may_be_sorted_by_their_value():
    log = [sorted(np.random.default_rng(n).permutation(20)[:5]) for n in range(20)]
    with pytest.raises(gamine.InputError, match="seem to be sorted"):
        gamine.fit(log, 1 - np.eye(20))


@pytest.mark.parametrize(("name", "rows"), [("00000000", 60), ("null", 6)])
def test_an_id_that_joins_many_walks_is_refused(files, name, rows):
    log = walks(50)
    log.loc[: rows - 1, "walk"] = name
    assert f"the walk {name!r} has {rows} views" in (said := refusal(log))
    assert f"missing=[{name!r}]" in said
    assert fit(log, missing=[name])[0].alpha == pytest.approx(1 / 3)


@pytest.mark.parametrize(("slots", "shape"), [([0, 0, 0, 1, 2], "skewed"), (range(7), "uniform")])
def test_the_shape_is_the_one_that_fits_the_clicked_slots(files, slots, shape):
    log = pd.DataFrame({"node": [["a", EDGES.target[slot]] for slot in slots]})
    assert fit(log)[0].shape == shape


@pytest.fixture
def shipped(example):
    """The shipped log without its times, a time for each view, and the log's α."""
    log = pd.read_csv("log.csv")[["walk", "node"]]
    return log, 1_700_000_000 + 10 * log.index.to_numpy(), gamine.fit(log, "edges.csv").alpha


def test_a_log_with_the_newest_view_first_needs_its_times(shipped):
    log, times, alpha = shipped
    with pytest.raises(gamine.InputError, match="% would backwards"):
        gamine.fit(log[::-1], "edges.csv")
    assert gamine.fit(log[::-1], "edges.csv", accept=["order"]).alpha > alpha
    # Coarse times leave some ties, which then count from the last row to the first.
    assert gamine.fit(log.assign(time=times // 20 * 20)[::-1], "edges.csv").alpha == alpha


@pytest.mark.parametrize("unit", [1, 1e-3])
def test_an_unused_column_of_times_is_refused_only_if_it_would_change_the_walks(shipped, unit):
    log, times, alpha = shipped
    log = log.assign(seenAt=times * unit, dwell_time=times % 7, device_time="UTC")
    assert gamine.fit(log, "edges.csv").alpha == alpha
    with pytest.raises(gamine.InputError, match="'seenAt' gives another order"):
        gamine.fit(log.sample(frac=1, random_state=0), "edges.csv")


@pytest.mark.parametrize("name", ["timestamp", "watched_at", "created"])
def test_an_unused_column_that_shows_long_pauses_is_refused(files, name):
    assert f"{name!r} shows long pauses" in refusal(VIEWS.assign(**{name: MOMENTS}))


def test_other_columns_are_not_taken_for_times(files):
    log = VIEWS.assign(candidate=[*"uvwxyz"], release_date=MOMENTS, time_on_page="1:0" + VIEWS.node)
    assert fit(log)[0].record["walks"] == 1


def test_a_walk_with_the_id_of_a_node_is_not_to_be_called_missing(files):
    log = walks(50)
    log.loc[:59, "walk"] = "a"
    assert "remove its rows" in refusal(log)


def test_the_pattern_that_a_refusal_offers_reads_a_date_beside_a_time(files):
    moments = MOMENTS - pd.Timedelta(days=27)
    log = VIEWS.assign(date=moments.dt.strftime("%d/%m/%Y"), time=moments.dt.strftime("%X"))
    pattern = refusal(log).split("time_format='")[1].partition("'")[0]
    assert clicks(fit(log, time_format=pattern)[0]) == {"ca": 1, "ab": 1, "dc": 1}


def test_tied_times_are_refused_if_the_order_of_the_rows_does_not_fit_the_links(shipped):
    log, _, alpha = shipped
    log = log.assign(time="2024-05-01")
    assert gamine.fit(log, "edges.csv").alpha == alpha
    with pytest.raises(gamine.InputError, match="have the time of the one before"):
        gamine.fit(log.sample(frac=1, random_state=0), "edges.csv")
