"""Theorem 14. With `timing.py`, it is all that must be read to know what the theorem says.

A list is `empty`, or has its fields in front and a `rest`. `when(a, b, c)` is b if a holds, else c.
`Real` ranges over all real numbers, and a claim holds for all values of its parameters.
"""

from proofs_tests.kernel import (
    Bool,
    Claim,
    Definition,
    Int,
    List,
    Real,
    all_of,
    any_of,
    definition,
    exp,
    implies,
    when,
)
from proofs_tests.timing import cost

# The market


class Buyer(List):
    """The values that a buyer may have, lowest in front, each with its probability."""

    value: Real
    mass: Real


class Market(List):
    """The buyers, last in front. Their values are independent, and each wants one unit."""

    buyer: Buyer


@definition
def total(buyer: Buyer) -> Real:
    """The probability of all these values together."""
    return when(buyer.empty, 0, buyer.mass + total(buyer.rest))


@definition
def rises(buyer: Buyer) -> Bool:
    """The values rise from 0 or more, and each can occur."""
    is_lowest = any_of(buyer.rest.empty, buyer.value < buyer.rest.value)
    return any_of(
        buyer.empty, all_of(buyer.value >= 0, buyer.mass > 0, is_lowest, rises(buyer.rest))
    )


@definition
def is_market(market: Market) -> Bool:
    """Each buyer has a probability distribution on such values."""
    buyer = market.buyer
    return any_of(market.empty, all_of(rises(buyer), total(buyer) == 1, is_market(market.rest)))


@definition
def population(market: Market) -> Int:
    """The number of buyers."""
    return when(market.empty, 0, 1 + population(market.rest))


@definition
def buyer_named(market: Market, name: Int) -> Buyer:
    """A buyer's name is the number of buyers before it."""
    found = when(name == population(market.rest), market.buyer, buyer_named(market.rest, name))
    return when(market.empty, Buyer.EMPTY, found)


@definition
def accepts(buyer: Buyer, price: Real) -> Real:
    """The chance that the buyer's value is at least the price: the text's q."""
    own = when(buyer.value >= price, buyer.mass, 0)
    return when(buyer.empty, 0, own + accepts(buyer.rest, price))


# Posted prices


class Offers(List):
    """Take-it-or-leave-it offers, made one after another while units last. The last is in front."""

    name: Int
    price: Real


@definition
def offers_to(offers: Offers, name: Int) -> Int:
    """How many of the offers go to this buyer."""
    return when(offers.empty, 0, when(offers.name == name, 1, 0) + offers_to(offers.rest, name))


@definition
def unit_left(offers: Offers, market: Market, K: Int) -> Real:
    """The chance that fewer than K of the offers are accepted, so that one of K units is left."""
    q = accepts(buyer_named(market, offers.name), offers.price)
    after = q * unit_left(offers.rest, market, K - 1) + (1 - q) * unit_left(offers.rest, market, K)
    return when(offers.empty, when(K >= 1, 1, 0), after)


@definition
def revenue(offers: Offers, market: Market, K: Int) -> Real:
    """On average, an offer earns its price if its buyer accepts and a unit is left."""
    q = accepts(buyer_named(market, offers.name), offers.price)
    last = offers.price * q * unit_left(offers.rest, market, K)
    return when(offers.empty, 0, revenue(offers.rest, market, K) + last)


# Auctions


class Rule(List):
    """For each value of one buyer: its chance to win and its mean payment, when it bids that value.

    Both are averages over the others' values and the auction's own coins.
    """

    win: Real
    pay: Real


class Auction(List):
    """A rule for each buyer. Every auction has one, whatever its bids and rounds look like."""

    rule: Rule


@definition
def is_truthful(buyer: Buyer, rule: Rule) -> Bool:
    """No value expects a loss, and neither of two adjacent values gains by bidding the other."""
    low, high, above = buyer.value, buyer.rest.value, rule.rest
    is_voluntary = all_of(rule.win >= 0, rule.win <= 1, low * rule.win - rule.pay >= 0)
    neither_lies = all_of(
        low * rule.win - rule.pay >= low * above.win - above.pay,
        high * above.win - above.pay >= high * rule.win - rule.pay,
    )
    has_neighbour = all_of(~buyer.rest.empty, ~above.empty)
    here = all_of(~rule.empty, is_voluntary, implies(has_neighbour, neither_lies))
    return when(buyer.empty, rule.empty, all_of(here, is_truthful(buyer.rest, above)))


@definition
def all_truthful(market: Market, auction: Auction) -> Bool:
    """Each buyer has such a rule."""
    here = all_of(~auction.empty, is_truthful(market.buyer, auction.rule))
    return when(market.empty, auction.empty, all_of(here, all_truthful(market.rest, auction.rest)))


@definition
def wins(buyer: Buyer, rule: Rule) -> Real:
    """The chance that the buyer gets a unit."""
    later = wins(buyer.rest, rule.rest)
    return when(any_of(buyer.empty, rule.empty), 0, buyer.mass * rule.win + later)


@definition
def pays(buyer: Buyer, rule: Rule) -> Real:
    """What the buyer pays on average."""
    later = pays(buyer.rest, rule.rest)
    return when(any_of(buyer.empty, rule.empty), 0, buyer.mass * rule.pay + later)


@definition
def auction_sales(market: Market, auction: Auction) -> Real:
    """The units that the auction sells on average: at most K, if it never sells more than K."""
    earlier = auction_sales(market.rest, auction.rest)
    return when(any_of(market.empty, auction.empty), 0, wins(market.buyer, auction.rule) + earlier)


@definition
def auction_revenue(market: Market, auction: Auction) -> Real:
    """What the auction earns on average."""
    earlier = auction_revenue(market.rest, auction.rest)
    return when(any_of(market.empty, auction.empty), 0, pays(market.buyer, auction.rule) + earlier)


# The LP


class Lottery(List):
    """One buyer's variables: any prices, each offered with chance x and paid with chance y."""

    price: Real
    x: Real
    y: Real


class Point(List):
    """A lottery for each buyer."""

    lottery: Lottery


@definition
def offered(lottery: Lottery) -> Real:
    """Σ_v x(i,v), the chance that the buyer gets an offer."""
    return when(lottery.empty, 0, lottery.x + offered(lottery.rest))


@definition
def bought(lottery: Lottery) -> Real:
    """Σ_v y(i,v), the chance that the buyer buys."""
    return when(lottery.empty, 0, lottery.y + bought(lottery.rest))


@definition
def paid(lottery: Lottery) -> Real:
    """Σ_v v·y(i,v), what the buyer pays on average."""
    return when(lottery.empty, 0, lottery.price * lottery.y + paid(lottery.rest))


@definition
def within_demand(lottery: Lottery, buyer: Buyer) -> Bool:
    """x ≥ 0 and 0 ≤ y ≤ q·x, at each price."""
    x, y = lottery.x, lottery.y
    here = all_of(x >= 0, y >= 0, y <= accepts(buyer, lottery.price) * x)
    return any_of(lottery.empty, all_of(here, within_demand(lottery.rest, buyer)))


@definition
def fits(market: Market, point: Point) -> Bool:
    """Each buyer's lottery is within its demand, and makes one offer at most."""
    lottery = point.lottery
    here = all_of(~point.empty, within_demand(lottery, market.buyer), offered(lottery) <= 1)
    return when(market.empty, point.empty, all_of(here, fits(market.rest, point.rest)))


@definition
def sales(point: Point) -> Real:
    """Σ y, the units sold on average."""
    return when(point.empty, 0, bought(point.lottery) + sales(point.rest))


@definition
def objective(point: Point) -> Real:
    """Σ v·y, which the LP maximises."""
    return when(point.empty, 0, paid(point.lottery) + objective(point.rest))


@definition
def is_feasible(market: Market, point: Point, K: Int) -> Bool:
    """All the LP's constraints."""
    return all_of(fits(market, point), sales(point) <= K)


# The constant


@definition
def poisson(j: Int, mean: Real) -> Real:
    """mean^j/(j!·e^mean), the chance that a Poisson variable equals j."""
    return when(j <= 0, exp(-mean), poisson(j - 1, mean) * (mean / j))


@definition
def c(K: Int) -> Real:
    """1 − K^K/(K!·e^K)."""
    return 1 - poisson(K, K)


@definition
def wallis(m: Int) -> Real:
    """Wallis's product (2/1·2/3)·(4/3·4/5)·… to m pairs. It rises to π/2, and stands in for π."""
    return when(m <= 0, 1, wallis(m - 1) * (4 * m * m / ((2 * m - 1) * (2 * m + 1))))


# The size of the input


@definition
def length(buyer: Buyer) -> Int:
    """The number of values."""
    return when(buyer.empty, 0, 1 + length(buyer.rest))


@definition
def input_size(market: Market) -> Int:
    """1 + the number of buyers + the number of all their values."""
    return when(market.empty, 1, 1 + length(market.buyer) + input_size(market.rest))


# Theorem 14 is all the claims below, for one `design`. That makes offers from the market and K
# alone; how it does so need not be read. `timing.py` derives its `cost` from its definition.


def one_offer_each(design: Definition, market: Market, K: Int, name: Int) -> Claim:
    """It makes each buyer one offer at most, and none to anyone else."""
    is_buyer = all_of(name >= 0, name < population(market))
    return Claim(
        given=[is_market(market), K >= 1],
        shows=[offers_to(design(market, K), name) <= when(is_buyer, 1, 0)],
    )


def share_of_the_lp(design: Definition, market: Market, K: Int, point: Point) -> Claim:
    """It earns at least c(K) of every feasible point of the LP."""
    return Claim(
        given=[is_market(market), K >= 1, is_feasible(market, point, K)],
        shows=[revenue(design(market, K), market, K) >= c(K) * objective(point)],
    )


def share_of_any_auction(design: Definition, market: Market, K: Int, auction: Auction) -> Claim:
    """It earns at least c(K) of every truthful, voluntary auction that sells at most K units."""
    is_auction = all_of(all_truthful(market, auction), auction_sales(market, auction) <= K)
    return Claim(
        given=[is_market(market), K >= 1, is_auction],
        shows=[revenue(design(market, K), market, K) >= c(K) * auction_revenue(market, auction)],
    )


def stirlings_form(K: Int, m: Int) -> Claim:
    """c(K) ≥ 1 − 1/√(2πK), written as 2πK·(1 − c(K))² ≤ 1 with each Wallis product for π/2."""
    loss = 1 - c(K)
    return Claim(given=[K >= 1], shows=[4 * wallis(m) * K * loss * loss <= 1])


def polynomial_time(design: Definition, market: Market, K: Int) -> Claim:
    """It takes at most 4000·S⁴ steps, whatever K is. An operation on numbers is one step."""
    S = input_size(market)
    return Claim(given=[], shows=[cost(design(market, K)) <= 4000 * S * S * S * S])
