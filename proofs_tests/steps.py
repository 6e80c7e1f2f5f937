"""The steps of the proof, each after those it rests on. A status is never typed in here.

Notation: q(i,v) = Pr[buyer i's value ≥ v]. The LP maximises Σ v·y(i,v) subject to y ≤ q·x,
Σ_v x(i,v) ≤ 1 and Σ y ≤ K. Z(i) is z(i) with probability u(i), else 0, for z(1) ≥ … ≥ z(n). Z is
their sum, Z′ the sum of the first K that are not 0, and f(i) the chance that a unit is left at i.
P is Poisson(K), and c(K) = 1 − K^K/(K!·e^K).
"""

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
             "Fix the other bids in a truthful auction that charges losers nothing and winners at "
             "most their bid. The buyer then faces a posted price, or a lottery over prices."),
        Step("lp-feasible", "holds", ("threshold",), "the definition of x and y",
             "Let x and y be the chances that such an auction offers, and sells at, each price. "
             "They meet the LP's constraints, and its objective equals the auction's revenue."),
        Step("own-support", "added", (), "",
             "The LP's value stays the same when each buyer may only be offered its own values."),
        Step("myerson", "added", ("threshold",), "",
             "The expected sum of the K largest positive ironed virtual values is the optimum of "
             "the mechanism-design LP over all profiles."),
        Step("upper-bound", "holds", ("lp-feasible", "own-support", "myerson"),
             "the sentence that introduces LP-K-SPM",
             "LP ≥ optimal auction ≥ best adaptive SPM ≥ best SPM.",
             "The lemmas take the links in turn: each auction earns at most the LP's value, each "
             "adaptive policy is an auction, and each SPM is such a policy."),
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
             "A buyer can have two best prices at τ* however the data are perturbed. The LP's "
             "value is continuous in the data, and the repaired algorithm does not perturb."),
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
             "Approach buyers by falling z and draw each price with its LP weight: that earns "
             "E[Z′]."),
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
             "Moving Δ = (z(i) − z(i+1))/(1/u(i) + 1/u(i+1)) levels two prices, keeps the order "
             "and E[Z], and adds (f(i+1) − f(i))·Δ to E[Z′]. That is ≤ 0, and 0 for i < K."),
        Step("smoothing-limit", "added", ("reach", "smoothing"), "",
             "Claim 3 alone may never make all prices equal. By Chebyshev's sum inequality, "
             "putting their u-weighted mean in place of them all does not raise E[Z′]."),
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
             "Two distributions at total variation distance d give values of E[min(·, K)] within "
             "K·d of each other."),
        Step("slack", "added", (), "",
             "E[min(Poisson(λ), K)]/λ never rises with λ, so among all Σ u ≤ K the worst is "
             "Σ u = K."),
        Step("poisson-identity", "holds", (), "last paragraph, deferred to 5.4.2",
             "E[min(P, K)] = K·c(K)."),
        Step("stirling", "holds", (), "the second inequality of Theorem 14",
             "c(K) ≥ 1 − 1/√(2πK).",
             "The kernel has no π. Its lemma has each of Wallis's partial products for π/2, and "
             "`--coq` proves that they tend to it."),
    ],
    "Theorem": [
        Step("lemma-5.2.2", "holds",
             ("smoothing-limit", "binomial-limit", "poisson-tv", "tv-transfer", "slack",
              "poisson-identity"), "Lemma 5.2.2",
             "If Σ u ≤ K, then E[Z′] ≥ c(K)·E[Z].",
             "It is proved twice: by Chebyshev's inequality and de Moivre's formula, which the "
             "theorem uses, and by the text's own route. There Claim 3, Claim 4, the split by N, "
             "total variation and E[min(P, K)] all hold their place, and no link resists. Claim 3 "
             "levels the prices only in the limit, and `tv-transfer` and `slack` fill two gaps."),
        Step("theorem-14", "holds", ("upper-bound", "revenue-dominates", "lemma-5.2.2", "stirling"),
             "Theorem 14",
             "The repaired algorithm earns at least c(K) of the LP, hence of the optimal auction."),
        Step("whole-chain", "added", ("theorem-14",), "",
             "The steps fit together: one market passes through every link from the LP to c(K)."),
        Step("polynomial-time", "holds", ("lagrangian", "rounding"), "Theorem 14, last sentence",
             "The algorithm's arithmetic operations number at most a polynomial in n and the size "
             "of the supports.",
             "Only the number of rounds is proved: `n_rounds_are_enough`. The operations are "
             "counted on samples."),
        Step("adaptivity-gap", "holds", ("theorem-14",), "the opening of Section 5.2",
             "The algorithm earns at least c(K) of the best adaptive SPM, and c(K) climbs to 1."),
        Step("tightness", "added", ("tv-transfer", "poisson-identity", "myerson"), "",
             "On n buyers worth 1 + δ with probability K/n and 1 otherwise, the algorithm's share "
             "of the optimal auction tends to c(K), so no larger constant holds for it.",
             "That is about this algorithm. Other posted prices are known to do better against "
             "the optimal auction."),
        Step("improve", "added", ("theorem-14", "sorting", "last-offer"), "",
             "Giving each buyer in turn its best price, swapping neighbours where that gains, and "
             "sorting never lower revenue, so `improve` keeps the guarantee."),
    ],
}
# fmt: on

STEPS: dict[str, Step] = {step.id: step for steps in PARTS.values() for step in steps}


def foundations(step_id: str) -> set[str]:
    """Every step that this one rests on, directly or not."""
    direct = STEPS[step_id].depends_on
    return set(direct).union(*map(foundations, direct))
