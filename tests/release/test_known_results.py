"""Mechanisms from the literature: a true claim passes, and a false one gets a counterexample."""

import json
import shlex
import sys
from fractions import Fraction

import pytest

from proofs_tests import guard
from proofs_tests.guard import built_in, plot, revenue
from proofs_tests.guard.claims import BENCHMARKS
from proofs_tests.markets.sizes import SMALL
from proofs_tests.tolerances import float_agrees
from tests.algorithms import known
from tests.pages import blocks
from tests.running import ROOT, run, run_pytest
from tests.searching import pasted

KNOWN = known.__name__
DESIGN = "proofs_tests.guard.built_in:design"

MAGICIANS_RANGE = "--max-buyers=40", "--max-units=1000"  # it lists a lottery for each stock


@pytest.fixture
def check(seed_option, tmp_path):
    def checked(name, *options):
        path = tmp_path / "r.json"
        name = name if ":" in name else f"{KNOWN}:{name}"
        done = run_pytest(f"--algorithm={name}", seed_option, f"--proof-report={path}", *options)
        return done, json.loads(path.read_text(encoding="utf-8"))["algorithm"]

    return checked


def share_on(market, name, against, order="chosen"):
    return revenue(*market, getattr(known, name), order=order) / BENCHMARKS[against].value(
        *market, Fraction
    )


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("lp_lotteries", []),
        ("half_chances", ["--guarantee=1/4", "--against=lp", "--order=worst"]),
        ("magician", [f"--guarantee={KNOWN}:magicians_share", "--against=lp", *MAGICIANS_RANGE]),
        ("best_single_price", [f"--guarantee={KNOWN}:half_if_alike", "--against=lp"]),
    ],
)
def test_a_true_claim_passes_and_the_report_shows_its_slack(name, options, check):
    done, found = check(name, *options)
    assert (done.returncode, found["status"]) == (0, "passed"), done.stdout
    assert ("weaker evidence" in done.stdout) == bool(options)
    assert found["markets_tried"] > 1000
    worst = found["worst_shares"][0]
    assert worst["share"] >= worst["due"]
    market = pasted(worst["market"])
    assert (len(market.buyers), market.K) == (worst["buyers"], worst["units"])
    if worst["buyers"] < 1000:
        assert share_on(market, name, "lp", found["order"]) == pytest.approx(worst["share"])


def test_prices_by_stock_never_earn_less_than_design(check):
    done, _ = check("best_price_by_stock", f"--baseline={DESIGN}", "-k=baseline or valid")
    assert done.returncode == 0, done.stdout


def test_design_earns_less_than_prices_by_stock(check):
    done, found = check(DESIGN, f"--baseline={KNOWN}:best_price_by_stock", "-k=baseline", "-x")
    assert done.returncode == 1
    assert len(pasted(found["checks"][3]["market"]).buyers) == 2


@pytest.mark.parametrize(
    ("name", "guarantee", "against", "most_buyers"),
    [
        ("lp_lotteries", "3/4", "lp", 3),
        ("lp_lotteries", "two_thirds_if_alike_and_regular", "lp", 8),
        ("half_chances", "0.45", "auction", 4),
        ("best_price_by_stock", "0.9", "auction", 4),
        ("best_single_price", "all_if_alike", "lp", 4),
        ("best_single_price", "0.1", "lp", 30),
    ],
)
def test_a_false_claim_gets_a_small_counterexample(name, guarantee, against, most_buyers, check):
    function = getattr(known, guarantee, None)
    claim = f"{KNOWN}:{guarantee}" if function else guarantee
    done, found = check(name, f"--guarantee={claim}", f"--against={against}", "-k=share", "-x")
    assert (done.returncode, found["guarantee"], found["against"]) == (1, claim, [against])
    (failed,) = (one for one in found["checks"] if one["failure"])
    market = pasted(failed["market"])
    assert len(market.buyers) <= most_buyers
    assert share_on(market, name, against) < (function(*market) if function else Fraction(claim))
    assert all(words in failed["failure"] for words in (claim, "It applied to"))
    assert done.stdout.lower().count("it applied to") == 1


ONLINE = "best_prices_in_the_order_given"


@pytest.mark.parametrize(
    ("name", "against", "options", "known_share", "to_reach"),
    [
        ("best_price_for_one_unit", "auction", ["--units=1", "--buyers=regular"], 0.382, 0.42),
        (ONLINE, "auction", ["--units=1"], 0.5, 0.501),
        (ONLINE, "lp", ["--units=2"], 0.6147, 0.620),  # Jiang, Ma and Zhang
        (ONLINE, "auction", ["--units=1", "--buyers=alike"], 0.745, 0.755),  # Correa et al.
    ],
    ids=["one price, regular", "one unit", "two units", "alike"],
)
def test_the_worst_case_comes_near_the_known_one(
    name, against, options, known_share, to_reach, check
):
    done, found = check(name, "--worst", f"--against={against}", *options)
    assert done.returncode == 0, done.stdout
    (worst,) = found["worst_shares"]
    assert known_share <= worst["share"] <= to_reach
    exact = float(share_on(pasted(worst["market"]), name, against))
    is_in_fractions = worst["buyers"] <= SMALL.buyers
    assert exact == worst["share"] if is_in_fractions else float_agrees(worst["share"], exact)
    assert worst["market"] in done.stdout
    assert "the true worst case may be lower" in done.stdout


def test_the_table_of_the_docs(seed_option, tmp_path):
    """Chawla, Devanur and Lykouris's static price, whose constants are known for each K."""
    (code,) = (one for one in blocks("docs/algorithms.md", "python") if "def static_price" in one)
    (command,) = (one for one in blocks("docs/algorithms.md", "sh") if "--plot" in one)
    (tmp_path / "mine.py").write_text(code)
    words = (
        *shlex.split(command),
        "-n0",
        seed_option,
        "--search-time=80",
        "--proof-report",
        "r.json",
    )
    done = run(sys.executable, "-m", *words, cwd=tmp_path, PYTHONPATH=str(ROOT))
    assert done.returncode == 0, done.stdout
    rows = json.loads((tmp_path / "r.json").read_text(encoding="utf-8"))["algorithm"][
        "worst_shares"
    ]
    assert [row["units"] for row in rows] == [1, 2, 3, 4]
    for row, constant in zip(rows, [0.5, 0.5859, 0.6309, 0.6605], strict=True):
        assert constant - 1e-4 <= row["share"] <= constant + 0.01
    assert "the least share so far is" in done.stdout
    plot.check(tmp_path / "static-price.png")
    assert (tmp_path / "static-price.png").read_bytes().startswith(b"\x89PNG")


def test_a_notebook_goes_as_far_as_the_command():
    def idle_in_a_crowd(buyers, units):
        return [] if len(buyers) > 1_000 else built_in.design_in_floats(buyers, units)

    assert len(guard.check(idle_in_a_crowd).buyers) == 1_001


def test_the_optimiser_refutes_a_claim_that_is_barely_false(check):
    done, found = check(ONLINE, "--guarantee=0.63", "--against=lp", "--units=2", "-k=share", "-x")
    (failed,) = (one for one in found["checks"] if one["failure"])
    assert done.returncode == 1
    assert share_on(pasted(failed["market"]), ONLINE, "lp") < Fraction("0.63")


def test_a_market_of_ones_own_is_tried(check, tmp_path):
    (tmp_path / "m.csv").write_text("who,bid\nA,123.45\nA,7\nB,8\n")
    (tmp_path / "mine.py").write_text(
        "def prices(buyers, units):\n"
        "    return None if any(100 * v == 12345 for b in buyers for v in b) else []\n"
    )
    options = f"--market={tmp_path}/m.csv", "--market-options=--buyer who --value bid", "--units=1"
    done, _ = check(f"{tmp_path}/mine.py:prices", *options, "-k=valid")
    assert "Fraction(2469, 20)" in done.stdout


def test_one_draw_is_not_evaluated_in_silence(check):
    done, _ = check("one_draw_of_the_lotteries", "-k=share_of_the_lp", "-x")
    assert done.returncode == 1
    assert "The algorithm is not deterministic" in done.stdout


@pytest.mark.parametrize("chosen", ["test", "among_many", "valid"])
def test_a_claim_that_applies_nowhere_fails(chosen, check):
    options = f"--guarantee={KNOWN}:nothing", "--max-buyers=200", f"-k={chosen}"
    done, found = check("lp_lotteries", *options)
    assert (done.returncode, found["status"], found["markets_tried"]) == (1, "failed", 0)
    assert "The claim applied to no market" in done.stdout


def test_a_false_claim_about_design_does_not_make_kspm_broken():
    done = run_pytest("proofs_tests/guard/test_algorithm.py", "--guarantee=0.99", "-x")
    assert done.returncode == 1
    assert "kspm is broken" not in done.stdout


def test_a_timed_check_refutes_what_the_search_for_the_worst_does():
    """The best stopping rule earns 0.745 of the prophet from alike buyers."""
    options = {"against": "prophet", "units": 1, "buyers": "alike", "search_time": 16}
    assert guard.check(known.best_stopping_rule, 0.76, **options).buyers
