"""A point of the LP, read as the variables Z(i)."""

from proofs_tests.algebra import between, multiply, ratio_undoes
from proofs_tests.constructions.optimum import optimum
from proofs_tests.constructions.rounding import mean_price, sorted_variables, variables
from proofs_tests.constructions.variables import are_chances, at_least, demand, falls_to, mean_z
from proofs_tests.kernel import Claim, Int, Proof, implies, lemma, unfold
from proofs_tests.part2_structured_solution.choices import low_prices_always_sell
from proofs_tests.part3_rounding.insertion import sorting_keeps_sums
from proofs_tests.part3_rounding.shape import (
    can_be_rounded,
    has_two_choices,
    the_optimum_can_be_rounded,
    two_choices_each,
)
from proofs_tests.statement import (
    Buyer,
    Lottery,
    Market,
    Point,
    accepts,
    bought,
    fits,
    is_market,
    objective,
    offered,
    paid,
    rises,
    sales,
    total,
    within_demand,
)


@lemma
def lottery_is_one_variable(lottery: Lottery, buyer: Buyer) -> Proof:
    """0 ≤ u ≤ Σ x, and nothing is paid if nothing is bought."""
    yield Claim(
        given=[rises(buyer), total(buyer) == 1, within_demand(lottery, buyer)],
        shows=[
            between(0, bought(lottery), offered(lottery)),
            implies(bought(lottery) == 0, paid(lottery) == 0),
        ],
        induction=lottery,
    )
    yield lottery_is_one_variable(lottery.rest, buyer), low_prices_always_sell(buyer, lottery.price)
    yield multiply(accepts(buyer, lottery.price) <= 1, lottery.x)


@lemma
def point_is_a_mean(market: Market, point: Point) -> Proof:
    """For any point, each u is a probability, Σ u = Σ y, and E[Z] = Σ v·y."""
    s = variables(market, point)
    yield Claim(
        given=[is_market(market), fits(market, point)],
        shows=[are_chances(s), demand(s) == sales(point), mean_z(s) == objective(point)],
        induction=market,
    )
    lottery = point.lottery
    yield unfold(sales(point), objective(point)), point_is_a_mean(market.rest, point.rest)
    yield (
        lottery_is_one_variable(lottery, market.buyer),
        ratio_undoes(paid(lottery), bought(lottery)),
    )


@lemma
def no_negative_price(lottery: Lottery, buyer: Buyer) -> Proof:
    """If no price is negative, nor is z."""
    yield Claim(
        given=[within_demand(lottery, buyer), has_two_choices(lottery)],
        shows=[mean_price(lottery) >= 0],
    )
    yield unfold(has_two_choices(lottery)), ratio_undoes(paid(lottery), bought(lottery))
    for part in lottery, lottery.rest, lottery.rest.rest:
        yield unfold(within_demand(part, buyer), paid(part), bought(part))


@lemma
def no_negative_prices(market: Market, point: Point) -> Proof:
    """So it is for each buyer."""
    yield Claim(
        given=[fits(market, point), two_choices_each(point)],
        shows=[at_least(variables(market, point), 0)],
        induction=market,
    )
    yield unfold(two_choices_each(point)), no_negative_price(point.lottery, market.buyer)
    yield no_negative_prices(market.rest, point.rest)


@lemma
def sorted_point_is_a_mean(market: Market, point: Point) -> Proof:
    """A point that can be rounded gives variables with falling z ≥ 0, and the same sums."""
    s = sorted_variables(market, point)
    yield Claim(
        given=[is_market(market), can_be_rounded(market, point)],
        shows=[
            are_chances(s),
            falls_to(s, 0),
            mean_z(s) == objective(point),
            demand(s) == sales(point),
        ],
    )
    yield point_is_a_mean(market, point), no_negative_prices(market, point)
    yield sorting_keeps_sums(variables(market, point), 0, 0)


@lemma
def lp_is_mean(market: Market, K: Int) -> Proof:
    """The optimum gives variables with falling z ≥ 0, whose E[Z] is its value, and Σ u ≤ K."""
    point = optimum(market, K)
    s = sorted_variables(market, point)
    yield Claim(
        given=[is_market(market), K >= 1],
        shows=[are_chances(s), falls_to(s, 0), mean_z(s) == objective(point), demand(s) <= K],
    )
    yield the_optimum_can_be_rounded(market, K), sorted_point_is_a_mean(market, point)
