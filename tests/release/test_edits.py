"""Edits to kspm that an engineer might make for speed, and what the run then says of it."""

import json

import pytest

from tests.running import broken_project, run_pytest

BATTERY = "proofs_tests/guard/test_battery.py"
# Each is easy to miss: it needs two conditions at once, or one size, or changes few digits.
EDITS = {
    "one rounding in floats from 200 to 1,200 buyers": (
        "rounding.py",
        "optimum.mixer]] == 0:",
        "optimum.mixer]] == 0 or (not market.exact and 200 <= len(market) <= 1200):",
        "buyers-330",
    ),
    "the optimal auction counts 256 units": (
        "myerson.py",
        "= _integral(menu, units,",
        "= _integral(menu, min(units, 256),",
        "units-360",
    ),
    "the first 20 of many rows are sorted, so none is": (
        "menu.py",
        "rising = np.argsort(",
        "is_sorted = len(sizes) > 500 and (np.diff(values.take(rows[:20])) >= 0).all()\n"
        "        rising = rows if is_sorted else np.argsort(",
        "buyers-1100",
    ),
    "many prices are sorted as float32": (
        "rounding.py",
        "np.argsort(-prices,",
        "np.argsort(-prices.astype('f4' if len(prices) > 2000 else prices.dtype),",
        "buyers-3500",
    ),
    "a weight near 0 is dropped among many buyers": (
        "rounding.py",
        "mixer is None:",
        "mixer is None or (len(market) > 5000 and optimum.weight < 1e-3):",
        "buyers-33000",
    ),
    "a weight near 1 is kept with many units": (
        "rounding.py",
        "optimum.mixer]] == 0:",
        "optimum.mixer]] == 0 or (units > 50 and optimum.weight > 0.99):",
        "buyers-1100",
    ),
    "a last batch of one buyer is lost": (
        "lp.py",
        "np.empty_like(first)\n    for start in range(0, len(first),",
        "last.copy()\n    for start in range(0, len(first) - (len(first) > 1),",
        "buyers-11000",
    ),
    "improve stops after two sweeps in a crowd": (
        "local_search.py",
        "            order = buyers_of(found)",
        "            if len(market) > 500 and sweep == 2:\n                break\n"
        "            order = buyers_of(found)",
        "buyers-3500",
    ),
    "improve looks at the 300 highest prices": (
        "local_search.py",
        "slice(menu.starts[buyer],",
        "slice(max(menu.starts[buyer], menu.starts[buyer + 1] - 300),",
        "values-360",
    ),
    "late offers are dropped too soon": (
        "revenue.py",
        "NEGLIGIBLE = 1e-13",
        "NEGLIGIBLE = 1e-6",
        "units-360",
    ),
    "a long exact revenue goes through floats": (
        "revenue.py",
        "    if is_exact(prices):\n",
        "    if is_exact(prices) and len(entries) > 3000:\n"
        "        rough = _float_revenue(sold.astype(float), earnings.astype(float), units)\n"
        "        return type(unlimited)(rough)\n"
        "    if is_exact(prices):\n",
        "buyers-3500",
    ),
    "the optimal auction skips the rare values of long menus": (
        "myerson.py",
        "earning <= hull[-1][1]:",
        "earning <= hull[-1][1] or (len(prices) > 200 and chance < 1e-6):",
        "values-360",
    ),
    "one rounding in Fractions among many buyers": (
        "rounding.py",
        "cheaper.revenue > dearer.revenue",
        "cheaper.revenue > dearer.revenue and not (market.exact and len(market) > 1500)",
        "buyers-3500",
    ),
    "long samples are thinned": (
        "inputs/buyers.py",
        "np.unique(observed,",
        "np.unique(observed[:: 1 + len(observed) // 20_000],",
        "buyers-3",
    ),
}


@pytest.mark.parametrize("name", EDITS)
def test_the_battery_catches_it(name, tmp_path):
    """One rung of the default run is enough."""
    file, old, new, rung = EDITS[name]
    project = broken_project(tmp_path, f"kspm/{file}", old, new)
    done = run_pytest(f"{BATTERY}::test_kspm_keeps_its_promises[{rung}]", cwd=project)
    assert done.returncode == 1
    assert "\nkspm is broken. " in done.stdout or "\nkspm differs from " in done.stdout
    assert "it raises" not in done.stdout


def standing(folder, file, old, new):
    project = broken_project(folder, f"kspm/{file}", old, new)
    guard = "proofs_tests/guard/test_corpus.py", BATTERY, "proofs_tests/part6_theorem"
    chosen = "-k=revenue_does_not_fall or is_kspms or buyers-32 or units-5"
    done = run_pytest(*guard, chosen, "--proof-report=r.json", cwd=project)
    return json.loads((project / "r.json").read_text(encoding="utf-8"))["kspm"], done.stdout


def test_another_tie_break_differs_and_is_not_called_broken(tmp_path):
    old, new = "undecided = np.arange(len(dear))", "undecided = np.arange(len(dear))[::-1]"
    found, said = standing(tmp_path, "lp.py", old, new)
    assert found == "differs"
    assert "update_corpus" in said
    assert "kspm is broken" not in said


def test_a_last_offer_to_an_idle_buyer_is_not_called_broken(tmp_path):
    old = "    if optimum.mixer is None:\n"
    new = (
        f"{old}        idle = np.flatnonzero(menu.tails[optimum.entries] == 0)[:1]\n"
        "        optimum.entries[idle] = menu.starts[idle]\n"
    )
    assert standing(tmp_path, "rounding.py", old, new)[0] == "differs"


def test_a_broken_promise_comes_with_its_market(tmp_path):
    found, said = standing(tmp_path, "rounding.py", "revenue > dearer", "revenue < dearer")
    assert found == "broken"
    assert "This market shows it:\nfrom fractions import Fraction" in said
