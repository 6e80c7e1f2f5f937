"""History does not matter: whatever was built, asked, changed or dropped before."""

import copy
from fractions import Fraction

import hypothesis
import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

import kspm
from proofs_tests.examples.model import Instance, each_changed, in_type, scaled
from proofs_tests.examples.strategies import markets_with, whole_values
from proofs_tests.harness.evidence.profiles import part_of_the_examples
from proofs_tests.markets.draws import Draws
from proofs_tests.oracles.tables import Table
from proofs_tests.regression.calls import CALLS
from proofs_tests.regression.promises import guarantee_is_c, market_gives_its_buyers_back
from proofs_tests.regression.session import FEATURES, Session

pytestmark = [pytest.mark.regression, pytest.mark.promise]

SLOTS = 3
slots, stocks = st.integers(0, SLOTS - 1), st.sampled_from([1, 2, 3, 9])
numbers = st.sampled_from([float, Fraction])
forms = st.sampled_from(["dicts", "arrays", "a file", ""])  # the last is any that suits it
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
    """Several sessions side by side. Each checks its calls, and that they change nothing."""

    def __init__(self):
        super().__init__()
        self.sessions = [Session(kspm, Draws(str(slot)), FEATURES) for slot in range(SLOTS)]
        self.markets = [None] * SLOTS

    @initialize(market=markets_with(whole_values), number=numbers, form=forms)
    def start(self, market, number, form):
        for slot in range(SLOTS):
            self.build(slot, market, number, form)

    @rule(slot=slots, market=markets_with(whole_values), number=numbers, form=forms)
    def build(self, slot, market, number, form):
        table, self.markets[slot] = Table.of(market.buyers), market
        self.sessions[slot].results.clear()  # their offers are for other buyers
        self.sessions[slot].Market(table.in_floats if number is float else table, market.K, form)

    @rule(slot=slots, likeness=st.sampled_from([*LIKENESSES]), number=numbers, form=forms, K=stocks)
    def replace_with_a_similar_one(self, slot, likeness, number, form, K):
        """And ask both the same."""
        quick = [name for name in CALLS if name != "improve"]
        self.call(slot, quick, K)
        earlier = list(self.sessions[slot].results)
        as_they_were = copy.deepcopy(earlier)
        self.build(slot, LIKENESSES[likeness](self.markets[slot]), number, form)
        self.call(slot, quick, K)
        assert earlier == as_they_were

    @rule(slot=slots, names=st.lists(st.sampled_from(CALLS), min_size=2, max_size=4), K=stocks)
    def call(self, slot, names, K):
        for name in names:
            self.sessions[slot].call(name, K)

    @rule(slot=slots)
    def change_what_came_back(self, slot):
        case = self.sessions[slot].case
        next(iter(case.market)).clear()
        kspm.design(case.market, 1).to_dict()["offers"].clear()
        spm = kspm.design(case.market, 1)
        assert len(spm.to_dict()["offers"]) == len(spm.offers)
        market_gives_its_buyers_back(case, [0])

    @rule(slot=slots)
    def make_mistakes(self, slot):
        self.sessions[slot].make_mistakes()

    @rule(units=st.integers(1, 120))
    def ask_the_guarantee(self, units):
        guarantee_is_c(kspm, units)


def test_history_does_not_matter(seed):
    """Each answer is the oracle's, after any calls on any markets in any order."""
    machine = hypothesis.seed(seed)(lambda: History())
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
