"""Edits to kspm that change its answers and keep the contract: file, old text and new text."""

LAST_OFFERS = '''def design(market: Market, units: int) -> SPM:
    """The theorem's prices, and then a last offer to each buyer who got none."""
    menu, spm = menu_of(market), rounded(market, units)
    buyers, prices = spm.offers.columns
    tops = menu.starts[1:] - 2
    idle = np.setdiff1d(np.flatnonzero(menu.prices[tops] > 0), buyers)
    buyers, prices = np.append(buyers, idle), np.append(prices, menu.prices[tops[idle]])
    entries = __import__("kspm.menu").menu.entries_at(menu, buyers, prices)
    return mechanism(menu, checked_units(units), buyers, entries, prices, spm.upper_bound)


def rounded(market: Market, units: int) -> SPM:
'''

CONFORMING = {
    "another tie-break in the LP": (
        "lp.py",
        "undecided = np.arange(len(dear))",
        "undecided = np.arange(len(dear))[::-1]",
    ),
    "a last offer to the buyers who got none": (
        "rounding.py",
        "def design(market: Market, units: int) -> SPM:\n",
        LAST_OFFERS,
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
