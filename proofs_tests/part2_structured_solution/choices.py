"""One buyer's best choice at τ, and how it moves as τ rises."""

from proofs_tests.algebra import between, multiply
from proofs_tests.constructions.optimum import best, earnings, gain, most_gain, top_value
from proofs_tests.kernel import (
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    any_of,
    implies,
    lemma,
    unfold,
    when,
)
from proofs_tests.statement import (
    Buyer,
    Market,
    accepts,
    buyer_named,
    is_market,
    length,
    population,
    rises,
    total,
)


@lemma
def chance_of_a_choice(choice: Buyer) -> Proof:
    """Its chance is 0 for no offer, and otherwise positive."""
    yield Claim(
        given=[rises(choice)],
        shows=[when(choice.empty, total(choice) == 0, total(choice) > 0)],
        induction=choice,
    )
    yield chance_of_a_choice(choice.rest)


@lemma
def low_prices_always_sell(buyer: Buyer, price: Real) -> Proof:
    """0 ≤ q(v) ≤ the total probability, which it equals up to the lowest value."""
    q = accepts(buyer, price)
    yield Claim(
        given=[rises(buyer)],
        shows=[
            between(0, q, total(buyer)),
            implies(any_of(buyer.empty, price <= buyer.value), q == total(buyer)),
        ],
        induction=buyer,
    )
    yield low_prices_always_sell(buyer.rest, price)


@lemma
def best_has_most_gain(buyer: Buyer, tau: Real) -> Proof:
    """The best choice gains at least what no offer, the lowest price or any other does."""
    most = most_gain(buyer, tau)
    yield Claim(
        given=[],
        shows=[
            gain(best(buyer, tau), tau) == most,
            all_of(most >= 0, most >= gain(buyer, tau)),
            any_of(buyer.empty, most >= most_gain(buyer.rest, tau)),
        ],
        induction=buyer,
    )
    yield best_has_most_gain(buyer.rest, tau)


@lemma
def no_price_gains_more(buyer: Buyer, price: Real, tau: Real) -> Proof:
    """Any price at all gains at most what the next value up does."""
    q = accepts(buyer, price)
    yield Claim(
        given=[rises(buyer)], shows=[(price - tau) * q <= most_gain(buyer, tau)], induction=buyer
    )
    yield no_price_gains_more(buyer.rest, price, tau), low_prices_always_sell(buyer, price)
    yield unfold(gain(buyer, tau)), multiply(price <= buyer.value, total(buyer))
    yield multiply(q == total(buyer), price - tau)


@lemma
def no_choice_gains_more(buyer: Buyer, at: Real, tau: Real) -> Proof:
    """Nor does the choice that is best at another multiplier."""
    yield Claim(
        given=[], shows=[gain(best(buyer, at), tau) <= most_gain(buyer, tau)], induction=buyer
    )
    yield no_choice_gains_more(buyer.rest, at, tau), unfold(gain(buyer, tau))


@lemma
def best_is_a_price(buyer: Buyer, tau: Real) -> Proof:
    """A best choice lists the values from its price up, so its total is that price's q."""
    choice = best(buyer, tau)
    is_price = all_of(
        ~buyer.empty, choice.value >= buyer.value, accepts(buyer, choice.value) == total(choice)
    )
    yield Claim(
        given=[rises(buyer)],
        shows=[
            rises(choice),
            all_of(length(choice) <= length(buyer), between(0, total(choice), total(buyer))),
            any_of(choice.empty, is_price),
        ],
        induction=buyer,
    )
    yield best_is_a_price(buyer.rest, tau), low_prices_always_sell(buyer, buyer.value)


@lemma
def longer_choices_sell_more(buyer: Buyer, one: Real, other: Real) -> Proof:
    """Two best choices are the same, or the longer one sells more."""
    a, b = best(buyer, one), best(buyer, other)
    yield Claim(
        given=[rises(buyer)],
        shows=[
            implies(length(a) == length(b), a == b),
            implies(length(a) < length(b), total(a) < total(b)),
        ],
        induction=buyer,
    )
    yield unfold(length(buyer), total(buyer)), longer_choices_sell_more(buyer.rest, one, other)
    yield best_is_a_price(buyer.rest, one), best_is_a_price(buyer.rest, other)


@lemma
def gain_is_linear(choice: Buyer, tau: Real) -> Proof:
    """A choice gains its earnings less τ for each sale."""
    yield Claim(given=[], shows=[gain(choice, tau) == earnings(choice) - tau * total(choice)])
    yield unfold(gain(choice, tau), earnings(choice), total(choice))


@lemma
def prices_rise_with_tau(buyer: Buyer, low: Real, high: Real) -> Proof:
    """At a higher multiplier the best choice is the same, or shorter and sells less."""
    cheap, dear = best(buyer, low), best(buyer, high)
    is_dearer = all_of(length(dear) < length(cheap), total(dear) < total(cheap))
    yield Claim(given=[rises(buyer), low <= high], shows=[any_of(cheap == dear, is_dearer)])
    for here, there in (low, high), (high, low):
        yield best_has_most_gain(buyer, here), no_choice_gains_more(buyer, there, here)
        yield gain_is_linear(cheap, here), gain_is_linear(dear, here)
        yield longer_choices_sell_more(buyer, here, there)
    yield multiply(low <= high, total(dear) <= total(cheap))


@lemma
def nothing_gains_above_the_top(buyer: Buyer, tau: Real) -> Proof:
    """From the largest value on, no offer is best."""
    yield Claim(
        given=[rises(buyer), tau >= top_value(buyer)],
        shows=[most_gain(buyer, tau) == 0, total(best(buyer, tau)) == 0],
        induction=buyer,
    )
    yield nothing_gains_above_the_top(buyer.rest, tau)
    yield unfold(gain(buyer, tau)), chance_of_a_choice(buyer)


@lemma
def a_name_has_a_chance(market: Market, name: Int, price: Real) -> Proof:
    """q is a probability, and is 0 for a name beyond the buyers."""
    q = accepts(buyer_named(market, name), price)
    yield Claim(
        given=[is_market(market)],
        shows=[between(0, q, 1), any_of(name < population(market), q == 0)],
        induction=market,
    )
    yield a_name_has_a_chance(market.rest, name, price), low_prices_always_sell(market.buyer, price)
