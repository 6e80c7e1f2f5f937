"""More wrong edits, in the form of wrong.py."""

MORE_EDITS = {
    "the LP stops after 12 rounds": (
        "lp.py",
        "        if (best == high).all() or (best == low).all():",
        "        rounds = locals().get('rounds', 0) + 1\n"
        "        if rounds > 12 or (best == high).all() or (best == low).all():",
        "swarm threshold",
    ),
    "an estimate of tau is trusted if it sells nearly all": (
        "lp.py", "if tau == 0:", "if tau == 0 or sales > 0.999 * stock:", "boundaries within_one",
    ),
    "ties are told by an absolute gap": (
        "lp.py", "most - tie * abs(most)", "most - tie * (abs(most) + 1e-3)", "",
    ),
    "the LP's sales are summed in float32": (
        "lp.py",
        "np.cumsum(extra_sales[:-1])",
        "np.cumsum(extra_sales[:-1], dtype='f4' if noise(extra_sales) else object)",
        "sizes largest_crowd",
    ),
    "the LP's offers leave out rare sales": (
        "lp.py", "(menu.tails[entries] > 0)", "(menu.tails[entries] > 1e-18)", "",
    ),
    "a mixer whose prices are close takes the higher": (
        "rounding.py",
        "    if optimum.mixer is None:",
        "    if optimum.mixer is None or (\n"
        "        0.999 * menu.prices[optimum.entries[optimum.mixer]]\n"
        "        < menu.prices[optimum.cheaper]\n"
        "        and menu.tails[optimum.entries[optimum.mixer]] > 0\n"
        "    ):",
        "",
    ),
    "at most 50 offers for each unit": (
        "rounding.py",
        "stable_order(-prices)",
        "stable_order(-prices)[: 50 * min(units, 10**6) + 1000]",
        "sizes to_match",
    ),
    "the stock never binds far above the mean": (
        "revenue.py",
        "    return _float_revenue(",
        "    if (mean := total(accepts)) + 4 * mean**0.5 + 4 < units:\n"
        "        return total(earnings)\n"
        "    return _float_revenue(",
        "sizes crowds_demand",
    ),
    "alike neighbours are taken for alike offers": (
        "revenue.py",
        "    sold = np.array([refuses",
        "    if units == 1 and prices[0] == prices[-1] and accepts[0] == accepts[-1]:\n"
        "        return total(prices[:1] * (1 - (1 - accepts[0]) ** len(prices)))\n"
        "    sold = np.array([refuses",
        "",
    ),
    "the FFT serves down to a share of 1e-10": (
        "revenue.py", "FOR_FFT = 1e-4", "FOR_FFT = 1e-10", "floats huge_price",
    ),
    "the FFT is only as long as the terms that are kept": (
        "arithmetic.py",
        "_quick_length(left.shape[1] + right.shape[1] - 1)",
        "_quick_length(min(2 * terms - 8, left.shape[1] + right.shape[1] - 1))",
        "",
    ),
    "more of the FFT's result counts as noise": (
        "arithmetic.py", "FFT_NOISE = 1e-16", "FFT_NOISE = 1e-8", "",
    ),
    "ironing takes one step back": (
        "myerson.py",
        "            hull.pop()\n",
        "            hull.pop()\n"
        "            if len(prices) > 24:\n"
        "                slope = (earning - hull[-1][1]) / (chance - hull[-1][0])\n"
        "                break\n",
        "",
    ),
    "levels of the auction that are close count as one": (
        "myerson.py",
        "    return total(np.diff(levels) * areas)",
        "    widths = np.diff(levels)\n"
        "    return total(widths * (widths > 1e-7 * np.array(levels[1:])) * areas)",
        "",
    ),
    "one spare buyer is no competition": (
        "myerson.py",
        "if units >= len(market):",
        "if units >= len(market) - len(market) // 400:",
        "sizes crowds_demand",
    ),
    "improve passes over buyers who are hardly reached": (
        "local_search.py",
        "        choice[buyer], earned = _best_offer(menu, buyer, before, ahead)\n",
        "        if before.sum() < 1e-5:\n"
        "            continue\n"
        "        choice[buyer], earned = _best_offer(menu, buyer, before, ahead)\n",
        "",
    ),
    "improve stops near the bound": (
        "local_search.py",
        "            order = buyers_of(found)",
        "            if best.revenue > 0.9995 * bound:\n                break\n"
        "            order = buyers_of(found)",
        "",
    ),
    "tails come from one running sum from below": (
        "menu.py",
        "menu.tails[entries] = tails / tails[:, :1]",
        "below = (np.cumsum(block, axis=1) - block) / tails[:, :1]\n"
        "        menu.tails[entries] = 1 - below if rows.shape[1] > 40 else tails / tails[:, :1]",
        "swarm threshold",
    ),
    "the search for a price takes 14 halvings": (
        "menu.py", "while (low < high).any():", "for _ in range(14):", "sizes longest_menu",
    ),
    # These four are of the kinds that the hand-built checks of an earlier design let through.
    "above 500 units the mixer takes its likelier price": (
        "rounding.py",
        "    lowered = optimum.entries.copy()\n",
        "    if units > 500 and optimum.weight < 0.5:\n"
        "        return highest_first(menu, units, optimum.entries, order, bound)\n"
        "    lowered = optimum.entries.copy()\n",
        "swarm threshold",
    ),
    "the series starts at 1,000 units": (
        "bound.py", "SERIES = 100 ", "SERIES = 1000 ", "sizes guarantee",
    ),
    "alike buyers enter by a recurrence that underflows": (
        "myerson.py",
        "    for step in steps:\n        if step.low <= low",
        "    for step, copies in __import__('collections').Counter(steps).items():\n"
        "        if step.low <= low and high <= step.high and copies > 1 and step.chance < 1:\n"
        "            terms = [(1 - step.chance) ** copies]\n"
        "            for j in range(min(copies, len(count) - 2)):\n"
        "                terms.append(terms[-1] * (copies - j) / (j + 1) "
        "* step.chance / (1 - step.chance))\n"
        "            if count.dtype != object and 1e-3 < step.chance < 0.9:\n"
        "                below = np.convolve(count[:-1], terms)[: len(count) - 1]\n"
        "                count, steps = np.append(below, 1 - below.sum()), "
        "[s for s in steps if s != step]\n"
        "    for step in steps:\n        if step.low <= low",
        "sizes to_match",
    ),
    "menu sizes are sorted as 16-bit keys": (
        "menu.py", "np.argsort(sizes, kind", "np.argsort(sizes.astype(np.uint16), kind",
        "sizes 65536",
    ),
    "an offer is evaluated by the distribution of its place in line": (
        "inputs/true_tail.py", "true_tails[buyers[offer]]", "true_tails[offer]", "laws any",
    ),
    "a demand curve's buyers are sorted as 8-bit keys": (
        "reading/building.py", "argsort(buyers[order],", "argsort(buyers[order].astype(np.int8),",
        "files demand",
    ),
    "a percentage with an exponent is taken for a share": (
        "reading/numerals.py", '"exponent"] or 0) - places', '"exponent"] or -places)',
        "files spelling",
    ),
    "given offers at a price of 0 are dropped": (
        "cli/given_offers.py", "list(offers.items())", "[one for one in offers.items() if one[1]]",
        "files command",
    ),
    "a certificate's bound is rounded to the nearest": (
        "cli/certificate.py", "value), ROUND_CEILING)", 'value), "ROUND_HALF_UP")',
        "files command",
    ),
}  # fmt: skip
