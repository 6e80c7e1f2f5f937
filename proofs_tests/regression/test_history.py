"""History does not matter: whatever was built, asked, changed or dropped before."""

import copy
import tempfile
from fractions import Fraction
from functools import partial
from pathlib import Path

import hypothesis
import numpy as np
import pytest
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

import kspm
from proofs_tests.examples.model import Instance, each_changed, scaled
from proofs_tests.harness.seed import SEED
from proofs_tests.regression.promises import guarantee_is_c
from proofs_tests.regression.right import (
    EVERY_FUNCTION,
    assert_right,
    in_type,
    markets_with,
    part_of_the_examples,
    whole_values,
)

pytestmark = [pytest.mark.regression, pytest.mark.promise]

SLOTS, WIDTH = 3, 4
slots, stocks = st.integers(0, SLOTS - 1), st.sampled_from([1, 2, 3, 9])
numbers = st.sampled_from([float, Fraction])
sources = st.sampled_from(["dicts", "arrays", "samples", "file"])
# A cache that looks at a market's shape, its values, or its first buyers takes these for the same.
LIKENESSES = {
    "the same": lambda market: market,
    "other values": lambda market: scaled(market, Fraction(3)),
    "other chances": lambda market: each_changed(
        market, lambda buyer: dict(zip(buyer, reversed(buyer.values()), strict=True))
    ),
    "reversed": lambda market: Instance(market.buyers[::-1], market.K),
    "another last buyer": lambda market: Instance(
        [*market.buyers[:-1], {2 * value + 1: p for value, p in market.buyers[-1].items()}], 1
    ),
    "a crowd": lambda market: Instance((market.buyers * 40)[:80], market.K),
}


class History(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.held = [None] * SLOTS  # each a kspm.Market, what it stands for, and its number type
        self.inputs = {}  # the caller's own containers, which it fills again for the next market
        self.results = []  # each with a copy from when it was new

    def teardown(self):
        self.folder.cleanup()

    @initialize(market=markets_with(whole_values), number=numbers, source=sources)
    def start(self, market, number, source):
        for slot in range(SLOTS):
            self.build(slot, market, number, source)

    @rule(slot=slots, market=markets_with(whole_values), number=numbers, source=sources)
    def build(self, slot, market, number, source):
        """The old one goes first, so the new one may get its address."""
        self.held[slot] = None
        self.held[slot] = self._built(market, number, source), market, number

    @rule(
        slot=slots,
        likeness=st.sampled_from(list(LIKENESSES)),
        number=numbers,
        source=sources,
        units=stocks,
    )
    def replace_with_a_similar_one(self, slot, likeness, number, source, units):
        """And ask both the same."""
        self.call(slot, EVERY_FUNCTION[:5], units)
        self.build(slot, LIKENESSES[likeness](self.held[slot][1]), number, source)
        self.call(slot, EVERY_FUNCTION[:5], units)

    @rule(
        slot=slots,
        functions=st.lists(st.sampled_from(EVERY_FUNCTION), min_size=2, max_size=4),
        units=stocks,
    )
    def call(self, slot, functions, units):
        built, market, number = self.held[slot]
        assert_right(built, Instance(market.buyers, units), number, functions)

    @rule(slot=slots, units=stocks)
    def keep_results_and_use_them(self, slot, units):
        built = self.held[slot][0]
        for result in kspm.solve_lp(built, units), (spm := kspm.design(built, units)):
            self.results.append((result, copy.deepcopy(result)))
        kspm.improve(built, units, spm)
        kspm.expected_revenue(built, units, [(0, 1.5)])  # a float price must not stay with it
        self.call(slot, ["Market", "design"], units)

    @rule(slot=slots)
    def change_what_came_back(self, slot):
        built = self.held[slot][0]
        built[0].clear()
        next(iter(built)).clear()
        kspm.design(built, 1).to_dict()["offers"].clear()
        spm = kspm.design(built, 1)
        assert len(spm.to_dict()["offers"]) == len(spm.offers)
        self.call(slot, ["Market"], 1)

    @rule(slot=slots, function=st.sampled_from([kspm.expected_revenue, kspm.improve]))
    def make_a_mistake(self, slot, function):
        with pytest.raises(ValueError, match="twice"):
            function(self.held[slot][0], 1, [(0, 1), (0, 2)])

    @rule(units=st.integers(1, 120))
    def ask_the_guarantee(self, units):
        guarantee_is_c(kspm, units)

    @invariant()
    def results_stay(self):
        assert all(result == as_it_was for result, as_it_was in self.results)

    def _built(self, market, number, source):
        buyers = in_type(number, market.buyers)
        if source == "file":
            rows = [f"b{i},{v},{p}" for i, buyer in enumerate(buyers) for v, p in buyer.items()]
            path = Path(self.folder.name, "market.csv")
            path.write_text("\n".join(["buyer,value,probability", *rows]), encoding="utf-8")
            return kspm.read_market(path, exact=number is Fraction, decimal=".")
        if source == "dicts":
            given = [self._refilled((source, i), {}, buyer) for i, buyer in enumerate(buyers)]
            make, arguments = kspm.Market, [given]
        elif source == "samples":
            observed = [[v for v, p in b.items() for _ in range(int(16 * p))] for b in buyers]
            make, arguments = (
                partial(kspm.Market.from_samples, known=True),
                [self._array(source, number, observed)],
            )
        else:
            rows = [[*buyer.items(), *[(number(0), number(0))] * WIDTH][:WIDTH] for buyer in buyers]
            columns = [[[pair[part] for pair in row] for row in rows] for part in (0, 1)]
            arguments = [self._array(part, number, own) for part, own in enumerate(columns)]
            make = kspm.Market.from_arrays
        before = copy.deepcopy(arguments)
        built = make(*arguments)
        assert repr(arguments) == repr(before), "the caller's data was changed"
        return built

    def _refilled(self, key, empty, contents):
        own = self.inputs.setdefault(key, empty)
        own.clear()
        own.update(contents)
        return own

    def _array(self, key, number, rows):
        fresh = np.array(rows, float if number is float else object)
        own = self.inputs.setdefault((key, number, fresh.shape), fresh)
        own[:] = fresh
        return own


def test_history_does_not_matter(pytestconfig):
    """Each answer is the oracle's, after any calls on any markets in any order."""
    machine = hypothesis.seed(pytestconfig.stash[SEED])(lambda: History())
    steps = hypothesis.settings(part_of_the_examples(1 / 5), stateful_step_count=20)
    run_state_machine_as_test(machine, settings=steps)


@pytest.mark.parametrize("likeness", LIKENESSES)
@pytest.mark.parametrize("first", [float, Fraction])
@pytest.mark.parametrize("second", [float, Fraction])
def test_a_market_is_not_taken_for_the_similar_one_before_it(likeness, first, second):
    """Each pair in turn, since a random history may miss one."""
    top = 7 + list(LIKENESSES).index(likeness) + 10 * (first is float) + 20 * (second is float)
    # Floats hold these numbers exactly, but not the weight of 1/3 with which the first mixes.
    buyers = in_type(Fraction, [{1: 0.75, 2: 0.25}, {0: 0.5, top: 0.5}])
    history = History()
    history.build(0, Instance(buyers, 1), first, "dicts")
    history.replace_with_a_similar_one(0, likeness, second, "dicts", 1)
    history.teardown()
