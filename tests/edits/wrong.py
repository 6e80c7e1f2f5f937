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
        "swarm threshold",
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
}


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
