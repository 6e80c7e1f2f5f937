"""An auction's offers and sales are a feasible point of the LP, with the auction's revenue.

In each situation the buyer faces the tickets of `threshold`. A ticket adds its chance, times the
situation's, to x at its price; and that times the chance that it is taken to y.
"""

from proofs_tests.algebra import between, multiply, multiply_chain
from proofs_tests.constructions.auctions import (
    Mechanism,
    Situations,
    are_truthful,
    is_mechanism,
    mean_pays,
    mean_wins,
    mechanism_revenue,
    mechanism_sales,
)
from proofs_tests.kernel import (
    Bool,
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    any_of,
    definition,
    lemma,
    unfold,
    when,
)
from proofs_tests.part1_upper_bound.threshold import (
    Tickets,
    are_offered,
    chance_taken,
    low_values_refuse,
    price_taken,
    step_up,
    steps_up,
    tickets_of,
)
from proofs_tests.part2_structured_solution.choices import low_prices_always_sell
from proofs_tests.statement import (
    Buyer,
    Lottery,
    Market,
    Point,
    Rule,
    accepts,
    bought,
    fits,
    is_feasible,
    is_market,
    is_truthful,
    objective,
    offered,
    paid,
    pays,
    rises,
    sales,
    total,
    wins,
    within_demand,
)


@definition
def units_taken(lottery: Tickets, buyer: Buyer) -> Real:
    """The chance that the buyer takes a ticket."""
    own = lottery.chance * accepts(buyer, lottery.cutoff)
    return when(lottery.empty, 0, own + units_taken(lottery.rest, buyer))


@definition
def money_taken(lottery: Tickets, buyer: Buyer) -> Real:
    """What it pays for them on average."""
    own = lottery.price * lottery.chance * accepts(buyer, lottery.cutoff)
    return when(lottery.empty, 0, own + money_taken(lottery.rest, buyer))


@definition
def are_affordable(lottery: Tickets) -> Bool:
    """No ticket is taken by a value below its price."""
    return any_of(
        lottery.empty, all_of(lottery.price <= lottery.cutoff, are_affordable(lottery.rest))
    )


@definition
def with_tickets(lottery: Tickets, buyer: Buyer, weight: Real, others: Lottery) -> Lottery:
    """The other x and y, and those of these tickets in a situation of this chance."""
    x = weight * lottery.chance
    own = lottery.price, x, x * accepts(buyer, lottery.cutoff)
    return when(lottery.empty, others, with_tickets(lottery.rest, buyer, weight, others).plus(*own))


@definition
def offers_and_sales(situations: Situations, buyer: Buyer) -> Lottery:
    """One buyer's x and y."""
    rule, others = situations.rule, offers_and_sales(situations.rest, buyer)
    longer = with_tickets(tickets_of(buyer, rule), buyer, situations.chance, others)
    return when(
        situations.empty, Lottery.EMPTY, when(any_of(buyer.empty, rule.empty), others, longer)
    )


@definition
def point_of(market: Market, mechanism: Mechanism) -> Point:
    """Those of each buyer."""
    own = offers_and_sales(mechanism.situations, market.buyer)
    longer = point_of(market.rest, mechanism.rest).plus(own)
    return when(any_of(market.empty, mechanism.empty), Point.EMPTY, longer)


@lemma
def lower_prices_sell_more(buyer: Buyer, low: Real, high: Real) -> Proof:
    """q never rises with the price."""
    yield Claim(
        given=[rises(buyer), low <= high],
        shows=[between(0, accepts(buyer, high), accepts(buyer, low))],
        induction=buyer,
    )
    yield lower_prices_sell_more(buyer.rest, low, high)


@lemma
def the_lowest_value_takes_its_part(lottery: Tickets, buyer: Buyer) -> Proof:
    """The tickets' sums split into that value's part, and the higher values'."""
    mass, value = buyer.mass, buyer.value
    yield Claim(
        given=[~buyer.empty],
        shows=[
            whole(lottery, buyer) == mass * part(lottery, value) + whole(lottery, buyer.rest)
            for whole, part in ((units_taken, chance_taken), (money_taken, price_taken))
        ],
        induction=lottery,
    )
    yield (
        the_lowest_value_takes_its_part(lottery.rest, buyer),
        unfold(accepts(buyer, lottery.cutoff)),
    )


@lemma
def the_steps_sell_the_rest(buyer: Buyer, rule: Rule) -> Proof:
    """The steps up sell and earn what the rule does beyond its lowest value's outcome."""
    lottery, higher = steps_up(buyer, rule), buyer.rest
    yield Claim(
        given=[~buyer.empty, ~rule.empty, rises(buyer), is_truthful(buyer, rule)],
        shows=[
            are_affordable(lottery),
            units_taken(lottery, buyer) == wins(buyer, rule) - rule.win * total(buyer),
            money_taken(lottery, buyer) == pays(buyer, rule) - rule.pay * total(buyer),
        ],
        induction=buyer,
    )
    extra_wins, extra_pay = rule.rest.win - rule.win, rule.rest.pay - rule.pay
    price, q = (
        when(extra_wins == 0, higher.value, extra_pay / extra_wins),
        accepts(higher, higher.value),
    )
    yield step_up(buyer, rule), the_steps_sell_the_rest(higher, rule.rest)
    yield (
        the_lowest_value_takes_its_part(lottery, buyer),
        low_values_refuse(buyer, rule, buyer.value),
    )
    yield unfold(units_taken(lottery, higher), money_taken(lottery, higher))
    yield unfold(total(higher), wins(higher, rule.rest), pays(higher, rule.rest))
    yield multiply(buyer.mass, chance_taken(lottery, buyer.value))
    yield multiply(buyer.mass, price_taken(lottery, buyer.value))
    yield low_prices_always_sell(higher, higher.value), multiply(extra_wins * price == extra_pay, q)
    yield [multiply(q == total(higher), extra) for extra in (extra_wins, extra_pay)]


@lemma
def the_tickets_sell_what_the_rule_does(buyer: Buyer, rule: Rule) -> Proof:
    """The whole lottery makes one offer at most, and has the rule's mean wins and payments."""
    lottery = tickets_of(buyer, rule)
    yield Claim(
        given=[
            all_of(~buyer.empty, ~rule.empty, rises(buyer), is_truthful(buyer, rule)),
            any_of(rule.win != 0, rule.pay == 0),
        ],
        shows=[
            all_of(are_offered(lottery, 1), are_affordable(lottery)),
            units_taken(lottery, buyer) == wins(buyer, rule),
            money_taken(lottery, buyer) == pays(buyer, rule),
        ],
    )
    price, q = when(rule.win == 0, buyer.value, rule.pay / rule.win), accepts(buyer, buyer.value)
    yield unfold(lottery, is_truthful(buyer, rule)), low_values_refuse(buyer, rule, buyer.value)
    yield the_steps_sell_the_rest(buyer, rule), low_prices_always_sell(buyer, buyer.value)
    yield multiply(price <= buyer.value, rule.win), multiply(rule.win * price == rule.pay, q)
    yield multiply(q == total(buyer), rule.win), multiply(q == total(buyer), rule.pay)


@lemma
def tickets_add_to_x_and_y(
    lottery: Tickets, buyer: Buyer, weight: Real, others: Lottery, room: Real
) -> Proof:
    """They keep y ≤ q·x, and add their own sums with the situation's weight."""
    longer = with_tickets(lottery, buyer, weight, others)
    yield Claim(
        given=[
            all_of(rises(buyer), weight >= 0, within_demand(others, buyer)),
            all_of(are_offered(lottery, room), are_affordable(lottery)),
        ],
        shows=[
            all_of(
                within_demand(longer, buyer), offered(longer) <= offered(others) + weight * room
            ),
            bought(longer) == bought(others) + weight * units_taken(lottery, buyer),
            paid(longer) == paid(others) + weight * money_taken(lottery, buyer),
        ],
        induction=lottery,
    )
    chain = 0, accepts(buyer, lottery.cutoff), accepts(buyer, lottery.price)
    yield tickets_add_to_x_and_y(lottery.rest, buyer, weight, others, room - lottery.chance)
    yield lower_prices_sell_more(buyer, lottery.price, lottery.cutoff), multiply(weight, room)
    yield multiply_chain(chain, weight * lottery.chance)


@lemma
def one_buyer_is_feasible(situations: Situations, buyer: Buyer, room: Real) -> Proof:
    """Over all its situations, Σ y is its chance to win and Σ v·y its mean payment."""
    lottery = offers_and_sales(situations, buyer)
    yield Claim(
        given=[rises(buyer), ~buyer.empty, are_truthful(situations, buyer, room)],
        shows=[
            all_of(within_demand(lottery, buyer), offered(lottery) <= room),
            bought(lottery) == mean_wins(situations, buyer),
            paid(lottery) == mean_pays(situations, buyer),
        ],
        induction=situations,
    )
    chance, rule = situations.chance, situations.rule
    own, others = tickets_of(buyer, rule), offers_and_sales(situations.rest, buyer)
    yield (
        one_buyer_is_feasible(situations.rest, buyer, room - chance),
        unfold(is_truthful(buyer, rule)),
    )
    yield the_tickets_sell_what_the_rule_does(buyer, rule)
    yield tickets_add_to_x_and_y(own, buyer, chance, others, 1)


@lemma
def all_buyers_are_feasible(market: Market, mechanism: Mechanism) -> Proof:
    """So it is for each buyer."""
    point = point_of(market, mechanism)
    yield Claim(
        given=[is_market(market), is_mechanism(market, mechanism)],
        shows=[
            all_of(fits(market, point), sales(point) == mechanism_sales(market, mechanism)),
            objective(point) == mechanism_revenue(market, mechanism),
        ],
        induction=market,
    )
    yield all_buyers_are_feasible(market.rest, mechanism.rest), unfold(total(market.buyer))
    yield one_buyer_is_feasible(mechanism.situations, market.buyer, 1)


@lemma
def an_auction_is_a_feasible_point(market: Market, K: Int, mechanism: Mechanism) -> Proof:
    """If it sells at most K, its x and y meet the LP's constraints, and Σ v·y is its revenue."""
    point = point_of(market, mechanism)
    yield Claim(
        given=[
            is_market(market),
            is_mechanism(market, mechanism),
            mechanism_sales(market, mechanism) <= K,
        ],
        shows=[
            is_feasible(market, point, K),
            objective(point) == mechanism_revenue(market, mechanism),
        ],
    )
    yield all_buyers_are_feasible(market, mechanism), unfold(is_feasible(market, point, K))
