"""Edits to kspm that change its answers and keep the contract: file, old text and new text."""

NEXT_IN_ROUNDING, NEXT_IN_LP = "def highest_first(", "def best_entries("

LAST_OFFERS = """
def _rounded(market, units, before=_rounded):
    from kspm.menu import entries_at

    menu, spm = menu_of(market), before(market, units)
    buyers, prices = spm.offers.columns
    tops = menu.starts[1:] - 2
    idle = np.setdiff1d(np.flatnonzero(menu.prices[tops] > 0), buyers)
    buyers, prices = np.append(buyers, idle), np.append(prices, menu.prices[tops[idle]])
    entries = entries_at(menu, buyers, prices)
    return mechanism(menu, checked_units(units), buyers, entries, prices, spm.upper_bound)


"""

BETTER_LAST_PRICE = """
def _rounded(market, units, before=_rounded):
    from kspm.menu import entries_at

    menu, spm = menu_of(market), before(market, units)
    buyers, prices = spm.offers.columns
    if not len(buyers):
        return spm
    own = slice(*menu.starts[buyers[-1] :][:2])
    earnings = menu.prices[own] * menu.tails[own]
    best = np.flatnonzero(earnings >= earnings.max() * (1 - noise(earnings)))[-1]
    prices = np.append(prices[:-1], menu.prices[own][best])
    entries = entries_at(menu, buyers, prices)
    return mechanism(menu, checked_units(units), buyers, entries, prices, spm.upper_bound)


"""

POLISH = """
_unpolished = design


def design(market, units):
    from kspm.local_search import improve

    spm = _unpolished(market, units)
    return improve(market, units, spm) if len(market) <= 50 else spm


"""

# Each buyer's revenue curve is made concave, and the steepest pieces are taken until K are sold.
GREEDY_LP = """
def find_optimum(menu, units):
    prices, tails, tie = menu.prices.tolist(), menu.tails.tolist(), noise(menu.prices)
    chosen, pieces = no_offers(menu), []
    for buyer, (lowest, none) in enumerate(zip(menu.starts.tolist(), chosen.tolist())):
        corners = [(math.inf, buyer, none)]
        for entry in range(none - 1, lowest - 1, -1):
            while True:
                slope_before, _, corner = corners[-1]
                more, earned = tails[entry] - tails[corner], prices[corner] * tails[corner]
                if not more or prices[entry] * tails[entry] <= earned * (1 + tie):
                    break
                slope = (prices[entry] * tails[entry] - earned) / more
                if slope < slope_before:
                    corners.append((slope, buyer, entry))
                    break
                corners.pop()
        pieces += corners[1:]
    room = min(units, len(chosen))
    tolerance = room * tie
    pieces.sort(key=lambda piece: -piece[0])
    for slope, buyer, entry in pieces:
        more = tails[entry] - tails[chosen[buyer]]
        if more > room + tolerance:
            mixing = (buyer, entry, room / more) if room > tolerance else ()
            return Optimum(slope, chosen, *mixing)
        chosen[buyer], room = entry, room - more
    return Optimum(zero(menu.prices), chosen)


"""

CONFORMING = {
    "another tie-break in the LP": (
        "lp.py",
        "undecided = np.arange(len(dear))",
        "undecided = np.arange(len(dear))[::-1]",
    ),
    "a last offer to the buyers who got none": (
        "rounding.py",
        NEXT_IN_ROUNDING,
        LAST_OFFERS + NEXT_IN_ROUNDING,
    ),
    "the last buyer gets its best price": (
        "rounding.py",
        NEXT_IN_ROUNDING,
        BETTER_LAST_PRICE + NEXT_IN_ROUNDING,
    ),
    "equal prices go to the later buyer first": (
        "rounding.py",
        "order = np.arange(len(market))",
        "order = np.arange(len(market))[::-1]",
    ),
    "the lower price wins where both roundings earn alike": (
        "rounding.py",
        "cheaper.revenue > dearer.revenue",
        "cheaper.revenue >= dearer.revenue * (1 if market.exact else 1 - 1e-13)",
    ),
    "improve gives a tie to the lower price": (
        "local_search.py",
        "entry = own.stop - 1 - (gains >= gains.max() * (1 - tie))[::-1].argmax()",
        "entry = own.start + (gains >= gains.max() * (1 - tie)).argmax()",
    ),
}

# These would hide the edits above, so they are tried apart from them.
NEW_METHODS = {
    "design polishes its offers": ("rounding.py", NEXT_IN_ROUNDING, POLISH + NEXT_IN_ROUNDING),
    "a greedy LP": ("lp.py", NEXT_IN_LP, GREEDY_LP + NEXT_IN_LP),
}
