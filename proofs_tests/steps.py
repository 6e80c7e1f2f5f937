"""The steps of the proof, each after those it rests on. A status is never typed in here.

Notation: q(i,v) = Pr[buyer i's value ≥ v]. The LP maximises Σ v·y(i,v) subject to y ≤ q·x,
Σ_v x(i,v) ≤ 1 and Σ y ≤ K. Z(i) is z(i) with probability u(i), else 0, for z(1) ≥ … ≥ z(n) ≥ 0.
Z is their sum, Z′ the sum of the first K that are not 0, and f(i) the chance that a unit is left
at i. P is Poisson(K), and c(K) = 1 − K^K/(K!·e^K).
"""

import re
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Step:
    id: str
    verdict: Literal["holds", "corrected", "added"]
    depends_on: tuple[str, ...]
    in_text: str  # where to find it in Section 5.2; empty if the text lacks it
    statement: str
    remark: str = ""  # how its lemmas stand to the sentence, where that is not plain
    in_coq: str = ""  # what only Coq proves of it, as File.statement in coq/


# How the proved theorem differs from the printed one.
DIFFERENCES = (
    "So the algorithm is a repaired one: one buyer may get two prices from the LP, and it keeps "
    "the better. Buyers have finitely many values, an auction is given by each buyer's mean "
    "outcomes, and π enters as Wallis's product."
)

# fmt: off
PARTS: dict[str, list[Step]] = {
    "Upper bound": [
        Step("threshold", "holds", (), "the appeal to Myerson's characterization",
             "Take one buyer's rule, as when the other bids are fixed. If it is truthful, and "
             "charges losers nothing and winners at most their bid, it is a lottery over prices: "
             "the buyer takes each price below its value, and none above.",
             "A price equal to the value may be refused here, whereas `accepts` always takes it. "
             "`lp-feasible` needs only y ≤ q·x, which holds either way."),
        Step("lp-feasible", "holds", ("threshold",), "the definition of x and y",
             "Let each buyer face such rules at random, with at most K units sold on average, and "
             "let x and y be the chances of an offer, and of a sale, at each price. They meet the "
             "LP's constraints, and its objective equals the expected payments.",
             "An auction gives each buyer such rules, one for each profile of the other bids. That "
             "is tested, not proved: the lemma does not tie one buyer's rules to another's."),
        Step("own-support", "added", (), "",
             "The LP's value stays the same when each buyer may only be offered its own values."),
        Step("myerson", "added", ("threshold",), "",
             "No truthful, voluntary mechanism earns more than ∫ E[min(K, the number of buyers "
             "whose ironed virtual value exceeds t)] dt over t > 0, and one earns exactly that.",
             "The integral is the expected sum of the K largest positive ironed virtual values. It "
             "is proved in Coq alone, since the kernel cannot speak of profiles of bids. That "
             "`kspm.optimal_revenue` computes it is tested.", in_coq="Optimal.myerson"),
        Step("upper-bound", "holds", ("lp-feasible", "own-support", "myerson"),
             "the sentence that introduces LP-K-SPM",
             "The LP bounds every truthful, voluntary auction that sells at most K units on "
             "average. Each adaptive SPM that tosses no coins earns what one such auction does, "
             "and each SPM what one such adaptive SPM does.",
             "Keeping to K on average is weaker than never overselling: with one unit and two "
             "buyers worth 0 or 1, it earns 1, and no real auction earns over 3/4. So the LP "
             "bounds real auctions too, but that the best of them earns at least the best adaptive "
             "SPM is only tested."),
    ],
    "Structured solution": [
        Step("dual", "corrected", (), "DUAL-K-SPM",
             "The dual needs λ(i) ≥ q(i,v)·ζ(i,v) for each v separately, not for the sum over v."),
        Step("lagrangian", "holds", ("dual",), "proof of Lemma 5.2.1, LagrangianSPM",
             "L(τ) = Kτ + Σ_i max(0, max_v (v − τ)·q(i,v)) bounds the LP at each τ ≥ 0 and meets "
             "it at τ*. A feasible maximiser is optimal if τ* = 0 or it sells exactly K."),
        Step("structure-tight", "holds", (), "Lemma 5.2.1(1)",
             "The LP has an optimum in which y(i,v) = q(i,v)·x(i,v) throughout."),
        Step("perturbation", "corrected", ("lagrangian",), "the perturbation to general position",
             "On an open set of markets, a buyer has two best prices at τ*. The LP's value is "
             "continuous in the data: if no value exceeds V, and each price sells at most η more "
             "often than that price less ε did, it grows by at most K·ε + n·η·V.",
             "So perturbing is harmless, and removes no tie. The repaired algorithm needs none."),
        Step("structure-one-price", "corrected", ("structure-tight", "perturbation"),
             "Lemma 5.2.1(2)",
             "Some optimum gives each buyer one price or none, except one buyer who may get two."),
        Step("structure-fractional", "corrected", ("structure-one-price",), "Lemma 5.2.1(3)",
             "In that optimum at most one buyer has weights below 1. It mixes two prices, or mixes "
             "no offer with the price τ*, which is then the lowest offered."),
    ],
    "Rounding": [
        Step("lp-is-mean", "holds", ("structure-fractional",), "5.2.1, the definition of Z",
             "With u(i) = Σ_v y(i,v) and z(i) = Σ_v v·y(i,v)/u(i), E[Z] is the LP's value and "
             "Σ u ≤ K."),
        Step("lottery", "added", ("lp-is-mean",), "",
             "Approach buyers by falling z and draw each price with its weight in that optimum: "
             "that earns E[Z′]."),
        Step("sorting", "added", (), "",
             "No order of given offers earns more than highest price first."),
        Step("last-offer", "added", (), "",
             "One more offer at a price of at least 0, made after all the others, never lowers "
             "revenue."),
        Step("rounding", "added", ("lottery", "sorting", "last-offer"), "",
             "Of the SPMs for the mixing buyer's prices, the better one earns at least as much as "
             "the lottery."),
        Step("revenue-dominates", "holds", ("rounding",), "5.2.1, the definition of Z′",
             "The algorithm's revenue is at least E[Z′]."),
    ],
    "Reduction to Bernoulli variables": [
        Step("reach", "holds", (), "proof of Lemma 5.2.2, first paragraph",
             "E[Z′] = Σ f(i)·z(i)·u(i), where f depends on u alone and never rises."),
        Step("smoothing", "corrected", ("reach",), "Claim 3",
             "If u(i), u(i+1) > 0, moving Δ = (z(i) − z(i+1))/(1/u(i) + 1/u(i+1)) levels two "
             "prices, keeps the order and E[Z], and adds (f(i+1) − f(i))·Δ to E[Z′]. That is ≤ 0, "
             "and 0 for i < K."),
        Step("smoothing-limit", "added", ("reach", "smoothing"), "",
             "Claim 3 alone may never make all prices equal. By Chebyshev's sum inequality, "
             "if Σ u > 0, their u-weighted mean in place of them all does not raise E[Z′]."),
        Step("bernoulli", "holds", (), "between Claims 3 and 4",
             "When every price is 1, Z′ = min(Z, K) whatever the order."),
        Step("splitting", "holds", ("bernoulli",), "Claim 4",
             "Two variables of chances a and b in place of one of chance a + b keep E[Z] and take "
             "a·b·Pr[X = K − 1] off E[min(Z, K)], where X sums the other variables."),
        Step("rational", "holds", (), "after Claim 4, the density of the rationals",
             "Changing one u(i) by ε changes E[min(Z, K)] by at most ε, so u may be taken "
             "rational."),
        Step("binomial-limit", "holds", ("splitting", "rational"), "after Claim 4, the split by N",
             "If each u(i) is a multiple of 1/N, splitting Z into variables of chance 1/N does not "
             "raise E[min(Z, K)]."),
    ],
    "Poisson limit": [
        Step("poisson-tv", "holds", (), "last paragraph, total variation",
             "Binomial(KN, 1/N) is within (1 − e^−K)/N of P in total variation, and exactly that "
             "far at K = N = 1.",
             "This is a case of the bound (1 − e^−λ)/λ·Σ u² for any independent Bernoulli "
             "variables with Σ u = λ, which is proved by Stein and Chen's method."),
        Step("tv-transfer", "added", (), "",
             "Two distributions on 0, 1, 2, … at total variation distance d give values of "
             "E[min(·, K)] within K·d of each other."),
        Step("slack", "added", (), "",
             "E[min(Poisson(λ), K)]/λ never rises with λ, so it is at least c(K) for 0 < λ ≤ K.",
             "The text's route to `lemma-5.2.2` uses this with λ just below Σ u."),
        Step("poisson-identity", "holds", (), "last paragraph, deferred to 5.4.2",
             "E[min(P, K)] = K·c(K)."),
        Step("stirling", "holds", (), "the second inequality of Theorem 14",
             "2πK·(1 − c(K))² ≤ 1 with any of Wallis's partial products in place of π/2. Given "
             "that they tend to π/2, c(K) ≥ 1 − 1/√(2πK).",
             "The kernel has no π, so without Coq that limit is taken on trust. `--coq` proves "
             "it."),
    ],
    "Theorem": [
        Step("lemma-5.2.2", "holds",
             ("smoothing-limit", "binomial-limit", "poisson-tv", "tv-transfer", "slack",
              "poisson-identity"), "Lemma 5.2.2",
             "If z(1) ≥ … ≥ z(n) ≥ 0 and Σ u ≤ K, then E[Z′] ≥ c(K)·E[Z].",
             "It is proved twice: by Chebyshev's inequality and de Moivre's formula, which the "
             "theorem uses, and by the text's own route. There Claim 3, Claim 4, the split by N, "
             "total variation and E[min(P, K)] all hold their place, and no link resists. Claim 3 "
             "levels the prices only in the limit, and `tv-transfer` and `slack` fill two gaps."),
        Step("contract", "added", ("rounding", "lemma-5.2.2"), "",
             "Take any feasible point of the LP in which at most one buyer mixes, between two "
             "prices or between a price and no offer. Round that buyer each way, and make the "
             "offers highest first, with ties in any order. The better of the two earns at least "
             "c(K) of that point's objective.",
             "No price may be negative. The point need not be optimal, nor have y = q·x. So any "
             "algorithm that finds such a point at the LP's optimum, and earns at least that much, "
             "has the theorem's share; `design` is one."),
        Step("polynomial-time", "holds", ("lagrangian", "rounding"), "Theorem 14, last sentence",
             "The repaired algorithm takes at most 4000·S⁴ steps for any K, where S = 1 + buyers + "
             "values. An operation on numbers of any length is one step.",
             "The count is derived from the algorithm's definition by `timing.py`. "
             "`kspm.design`'s own operations are only counted on samples."),
        Step("short-numbers", "added", ("polynomial-time",), "",
             "Each number that the repaired algorithm computes has polynomially many bits: if no "
             "numerator or denominator of the input exceeds 2^B, for B ≥ 1, then none in the run "
             "exceeds 2^(200·S³·B).",
             "The list of those numbers is derived from the algorithm's definition by "
             "`tracing.py`. It is proved in Coq alone, since the kernel cannot say that a fraction "
             "exists. That a step on such fractions takes polynomial time is left to the reader.",
             in_coq="Short.short_numbers"),
        Step("theorem-14", "holds",
             ("upper-bound", "revenue-dominates", "lemma-5.2.2", "contract", "stirling",
              "polynomial-time"),
             "Theorem 14",
             "In polynomially many steps, the repaired algorithm finds an SPM that earns at least "
             "c(K) of the LP, and of every truthful, voluntary auction of K units."),
        Step("whole-chain", "added", ("theorem-14",), "",
             "The steps fit together: on any market, auction ≤ LP = E[Z], and revenue ≥ the "
             "lottery = E[Z′] ≥ its levelled form. That passes through a binomial and a Poisson "
             "variable to c(K)·E[Z].",
             "`kspm explain` prints these links with one market's numbers."),
        Step("adaptivity-gap", "holds", ("theorem-14",), "the opening of Section 5.2",
             "The algorithm earns at least c(K) of every adaptive SPM that tosses no coins, and "
             "c(K) rises to 1.",
             "One that tosses coins earns an average of those. No lemma says so."),
        Step("tightness", "added", ("tv-transfer", "poisson-identity", "myerson"), "",
             "On n > K buyers worth 1 + δ with probability K/n and 1 otherwise, the algorithm "
             "earns at most (1 + δ)·(c(K) + K/n) of what selling each unit for 1 does. That tends "
             "to c(K) as n → ∞ and δ → 0 together, so no larger constant holds for it. Nor "
             "does one against the LP, of which it earns at most c(K) + K/n.",
             "Other posted prices are known to do better against the optimal auction. Against the "
             "LP nothing does: `--coq` proves that on n buyers worth 1 with chance K/n, else 0, no "
             "offers and no voluntary mechanism earn over c(K) + K/n of it.",
             in_coq="Optimal.tightness"),
        Step("improve", "added", ("theorem-14", "sorting", "last-offer"), "",
             "Giving each buyer in turn its best price, and then sorting, never lowers revenue and "
             "asks nobody more often. A search that takes new offers, as after a swap, only where "
             "they earn more keeps the guarantee.",
             "That `kspm.improve` makes these moves is tested."),
    ],
}
# fmt: on

STEPS: dict[str, Step] = {step.id: step for steps in PARTS.values() for step in steps}


def foundations(step_id: str) -> set[str]:
    """Every step that this one rests on, directly or not."""
    direct = STEPS[step_id].depends_on
    return set(direct).union(*map(foundations, direct))


# The steps that state a result which the paper names. Those of one result differ in brackets.
PAPER_NAMES = {
    "structure-tight": "Lemma 5.2.1(1)",
    "structure-one-price": "Lemma 5.2.1(2)",
    "structure-fractional": "Lemma 5.2.1(3)",
    "smoothing": "Claim 3",
    "splitting": "Claim 4",
    "poisson-tv": "total variation",
    "poisson-identity": "E[min(P, K)]",
    "lemma-5.2.2": "Lemma 5.2.2",
    "stirling": "Theorem 14 (Stirling)",
    "polynomial-time": "Theorem 14 (time)",
    "theorem-14": "Theorem 14",
}
# A step's checks are in test_<id>.py, unless they are in these.
FILES = {
    "structure-tight": ["lemma_5_2_1_tight"],
    "structure-one-price": ["lemma_5_2_1_one_price"],
    "structure-fractional": ["lemma_5_2_1_fractional"],
    "smoothing": ["claim3_smoothing"],
    "splitting": ["claim4_splitting"],
    "poisson-tv": ["total_variation"],
    "theorem-14": ["theorem_14", "statement"],
}


def steps_named(name: str) -> list[str]:
    """Returns the step with this id, or the steps of the result that the paper names so."""

    def plain(text: str) -> str:
        return "".join(text.casefold().split()).removesuffix("bound")

    if name.casefold() in STEPS:
        return [name.casefold()]
    return [
        step
        for step, own in PAPER_NAMES.items()
        if plain(name) in (plain(own), plain(own.partition("(")[0]))
    ]


def step_of_file(name: str) -> str | None:
    """Returns the step whose checks a file of this name holds, if it is one of theirs."""
    for step in STEPS:
        if name in (f"test_{stem}.py" for stem in FILES.get(step, [re.sub("[-.]", "_", step)])):
            return step
    return None
