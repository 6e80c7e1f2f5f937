"""Which things in statement.py are claims, and which lemmas state them."""

import pytest

from proofs_tests import statement
from proofs_tests.constructions.rounding import design
from proofs_tests.harness.evidence.claims import claims, claims_stated_by
from proofs_tests.harness.evidence.notation import as_formal, as_sentence
from proofs_tests.kernel import AXIOMS, Int, Real, definition, lemma
from proofs_tests.part6_theorem import theorem_14
from proofs_tests.statement import Market, Offers, Point


@pytest.fixture
def with_source(monkeypatch):
    def add(source):
        names = dict(vars(statement))
        exec(source, names)
        monkeypatch.setattr(statement, "new", names["new"], raising=False)

    return add


@pytest.mark.parametrize(
    "source",
    [
        "def new(K: Int) -> Claim: return stirlings_form(K, 0)",
        "def new(K): return Claim([], [c(K) <= 2])",
        "def new(design, market, K): return one_offer_each(design, market, K, 0)",
        "new = lambda K: Claim([], [c(K) <= 2])",
        "new = Claim([], [c(1) <= 2])",
    ],
)
def test_a_claim_needs_no_registering(source, with_source):
    with_source(source)
    assert "new" in claims()


def test_a_claim_about_another_design_does_not_count():
    @definition
    def other(market: Market, K: Int) -> Offers:
        return design(market, K)

    def stated_for(algorithm):
        @lemma
        def share(market: Market, K: Int, point: Point):
            yield statement.share_of_the_lp(algorithm, market, K, point)

        return claims_stated_by(share)

    assert (stated_for(design), stated_for(other)) == (["share_of_the_lp"], [])


@pytest.mark.parametrize(("sort", "stated"), [(Real, ["new"]), (Int, [])])
def test_a_claim_for_whole_numbers_alone_does_not_count(sort, stated, with_source):
    with_source("def new(x): return Claim([], [x * x >= x - 1])")

    @lemma
    def narrower(x: sort):
        yield statement.new(x)

    assert claims_stated_by(narrower) == stated


def test_claims_are_written_from_their_terms():
    assert list(map(as_sentence, AXIOMS)) == ["exp(x) ≥ 1 + x", "exp(x + y) = exp(x)·exp(y)"]
    assert as_formal(theorem_14.design_earns_its_share_of_the_lp) == {
        "variables": "market: Market, K: Int, point: Point",
        "where": [],
        "given": ["is_market(market)", "K ≥ 1", "is_feasible(market, point, K)"],
        "shows": ["c(K)·objective(point) ≤ revenue(design(market, K), market, K)"],
    }
