"""Wrong edits that an engineer might make for speed: file, old text, new text, and a hint."""

# Each is easy to miss: it needs two conditions at once, or one size, or changes few digits.
# The hint only saves time. It names the file that is likeliest to catch the edit, and perhaps a
# word in the test's name. If that does not catch it, all the regression checks run.
EDITS = {
    "one rounding in floats from 200 to 1,200 buyers": (
        "rounding.py",
        "optimum.mixer]] == 0:",
        "optimum.mixer]] == 0 or (not market.exact and 200 <= len(market) <= 1200):",
        "families roundings",
    ),
    "the optimal auction counts 256 units": (
        "myerson.py",
        "= _integral(menu, units,",
        "= _integral(menu, min(units, 256),",
        "swarm threshold",
    ),
    "many prices are sorted as float32": (
        "rounding.py",
        "stable_order(-prices)",
        "stable_order(-prices.astype('f4' if len(prices) > 2000 else prices.dtype))",
        "families nearly",
    ),
    "a weight near 0 is dropped among many buyers": (
        "rounding.py",
        "mixer is None:",
        "mixer is None or (len(market) > 5000 and optimum.weight < 1e-3):",
        "swarm threshold",
    ),
    "a weight near 1 is kept with many units": (
        "rounding.py",
        "optimum.mixer]] == 0:",
        "optimum.mixer]] == 0 or (units > 50 and optimum.weight > 0.99):",
        "families lopsided",
    ),
    "a last batch of one buyer is lost": (
        "lp.py",
        "np.empty_like(first)\n    for buyers, entries in entry_columns(first, last):",
        "last.copy()\n    n = len(first) - (len(first) % 4096 == 1 < len(first))\n"
        "    for buyers, entries in entry_columns(first[:n], last[:n]):\n"
        "        buyers = np.arange(n)[buyers]",
        "boundaries power_of_two",
    ),
    "improve looks at the 300 highest prices": (
        "local_search.py",
        "slice(menu.starts[buyer],",
        "slice(max(menu.starts[buyer], menu.starts[buyer + 1] - 300),",
        "",
    ),
    "late offers are dropped too soon": (
        "revenue.py",
        "NEGLIGIBLE = 1e-13",
        "NEGLIGIBLE = 1e-6",
        "boundaries less_often",
    ),
    "a long exact revenue goes through floats": (
        "revenue.py",
        "    sold = np.array([refuses",
        "    if is_exact(prices) and len(prices) > 3000:\n"
        "        rough = (x.astype(float) for x in (prices, accepts, refuses))\n"
        "        return mpq(revenue_from_chances(units, *rough))\n"
        "    sold = np.array([refuses",
        "boundaries long_exact",
    ),
    "the optimal auction skips the rare values of long menus": (
        "myerson.py",
        "earning <= hull[-1][1]:",
        "earning <= hull[-1][1] or (len(prices) > 200 and chance < 1e-6):",
        "swarm threshold",
    ),
    "one rounding in Fractions among many buyers": (
        "rounding.py",
        "cheaper.revenue > dearer.revenue",
        "cheaper.revenue > dearer.revenue and not (market.exact and len(market) > 1500)",
        "families roundings",
    ),
    "many equal prices lose their order": (
        "arithmetic.py",
        "np.sort(ranks * len(keys) + order) % len(keys)",
        "np.sort((ranks * len(keys) + order).astype(np.int32)) % len(keys)",
        "sizes misrepresents",
    ),
    "the sample's multiplier is trusted": (
        "lp.py",
        "if sales > stock + tolerance:",
        "if sales > stock + tolerance or (tau and room < stock):",
        "sizes misrepresents",
    ),
    "long samples are thinned": (
        "inputs/buyers.py",
        "    observations = _sizes(rows)\n",
        "    rows = [row[:: 1 + len(row) // 20_000] for row in rows]\n"
        "    observations = _sizes(rows)\n",
        "sizes long_sample",
    ),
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
    "menu sizes are held in 16 bits": (
        "menu.py", "sizes[by_size], [-1]", "sizes[by_size].astype(np.uint16), [-1]", "sizes 65536",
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


def with_variants(name, file, old, new, likeliest, *variants):
    """`new` has a {} for what the variants differ in."""
    for variant in variants:
        EDITS[f"{name}: {variant}"] = file, old, new.replace("{}", variant), likeliest


with_variants(
    "rows are not sorted if some of them are",
    "menu.py",
    "rising = np.argsort(",
    "steps = np.diff(values.take(rows))\n        rising = rows if {} else np.argsort(",
    "sizes beside",
    "len(sizes) > 500 and (steps[:20] >= 0).all()",
    "len(rows) > 500 and (steps[:20] > 0).all()",
    "len(rows) > 5000 and (steps[:1000] > 0).all()",
    "len(rows) > 100 and (steps[:8] > 0).all() and (steps[-8:] > 0).all()",
    "len(rows) > 2000 and (steps[::50] > 0).all()",
)
with_variants(
    "improve stops early in a crowd",
    "local_search.py",
    "            order = buyers_of(found)",
    "            if {}:\n                break\n            order = buyers_of(found)",
    "families settle",
    "len(market) > 500 and sweep == 2",
    "len(market) > 1000 and sweep == 3",
)
with_variants(
    "units stay a NumPy integer",
    "bound.py",
    "units = checked_units(units)",
    "units = checked_units(units) if {} else checked_units(units) and units",
    "forms",
    "False",
    "getattr(units, 'itemsize', 0) != 8",
)
with_variants(
    "a NumPy integer's room wraps around",
    "myerson.py",
    "menu_of(market), checked_units(units)",
    "menu_of(market), checked_units(units) and {}",
    "forms",
    "units",
)
with_variants(
    "exact products go through a machine type if each fits",
    "revenue.py",
    "        ahead[k:] = (out_of",
    "        kind, most = {}\n"
    "        if max(ahead.max() + price, 1) * max(accepted, out_of - accepted) < most:\n"
    "            own = ahead.astype(kind)\n"
    "            own[k:] = (out_of - accepted) * own[k:] + accepted * (price + own[k - 1 : -1])\n"
    "            ahead, denominator = np.frompyfunc(int, 1, 1)(own), denominator * out_of\n"
    "            continue\n"
    "        ahead[k:] = (out_of",
    "boundaries word_size",
    "np.int64, 2**63",
    "np.uint64, 2**64",
    "np.int32, 2**31",
    "np.float64, 2**53",
)
with_variants(
    "whole values are compared as floats",
    "menu.py",
    "menu.prices[1:] != menu.prices[:-1]",
    "np.diff(menu.prices.astype({})) != 0",
    "boundaries",
    "float if menu.prices.max(initial=0) < 2**80 else object",
    "float if len(menu.prices) > 1000 and menu.prices.max() < 2**80 else menu.prices.dtype",
)
with_variants(
    "to_dict rounds",
    "results.py",
    "        return float(number)",
    "        return {}",
    "results",
    "float(f'{number:.15g}')",
    "float(f'{number:.16g}')",
    "round(float(number), 20)",
)
with_variants(
    "the command rounds its prices",
    "cli/output.py",
    "as_list(prices), as_list(chances)",
    "[v if market.exact else {} for v in as_list(prices)], as_list(chances)",
    "files every_digit",
    "float(f'{v:.16g}')",
)
with_variants(
    "the optimum is remembered",
    "rounding.py",
    "    optimum = find_optimum(menu, units)\n",
    "    key, known = ({}), design.__dict__\n"
    "    optimum = known[key] = known.get(key) or find_optimum(menu, units)\n",
    "history similar",
    "id(market), len(menu.prices), units, market.exact",
    "tuple(menu.prices), tuple(menu.starts), units, market.exact",
    "tuple(menu.prices), tuple(menu.tails), units",
)
with_variants(
    "a buyer's dict is kept",
    "market.py",
    "        return dict(zip(as_list(menu.prices[own]), as_list(menu.masses[own]), strict=True))",
    "        found = dict(zip(as_list(menu.prices[own]), as_list(menu.masses[own])))\n"
    "        return self.__dict__.setdefault({}, found)",
    "history",
    "buyer",
)
with_variants(
    "arrays are read in the order of their memory",
    "inputs/buyers.py",
    "grid.ravel(), masses.ravel()",
    "{}",
    "forms",
    "grid.ravel('K'), masses.ravel('K')",
    "grid.ravel('A' if len(grid) > 100 else 'C'), masses.ravel()",
)
with_variants(
    "a last batch of one offer is lost",
    "results.py",
    "range(0, len(self), ROWS_PER_BATCH)",
    "range(0, {}, ROWS_PER_BATCH)",
    "boundaries power_of_two",
    "max(1, len(self) - 1)",
)
with_variants(
    "buyers' numbers go through a narrow type",
    "inputs/offers.py",
    "given_buyers.astype(np.intp)",
    "given_buyers.astype(np.intp).astype({})",
    "boundaries power_of_two",
    "np.uint16 if len(market) < 100_000 else np.intp",
)
with_variants(
    "only some values are searched for a float",
    "market.py",
    "holds_floats(values)",
    "holds_floats(values[{}])",
    "forms",
    ":50",
    "::2",
)
with_variants(
    "a refilled container is not copied",
    "inputs/buyers.py",
    "isinstance(buyer, MutableSequence | np.ndarray)",
    "isinstance(buyer, {})",
    "forms",
    "np.ndarray",
    "list | np.ndarray",
)
