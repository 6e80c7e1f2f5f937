"""Edits to kspm that change no answer: file, old text and new text."""

RIGHT = {
    "other batch sizes": ("menu.py", "BUYERS_PER_BATCH = 1 << 12", "BUYERS_PER_BATCH = 3_000"),
    "one unit in floats by a running product": (
        "revenue.py",
        "    return _float_revenue(",
        "    if units == 1 and len(prices) > 200:\n"
        "        return float(earnings @ np.cumprod(np.append(1, refuses[:-1])))\n"
        "    return _float_revenue(",
    ),
    "direct products go on for longer": ("arithmetic.py", "PRODUCT = 9", "PRODUCT = 17"),
    "sizes are sorted as 16-bit keys where they fit": (
        "menu.py",
        'np.argsort(sizes, kind="stable")',
        'np.argsort(sizes.astype("u2") if sizes.max(initial=0) < 65536 else sizes, kind="stable")',
    ),
    "a check of an invariant": (
        "rounding.py",
        "    bound = value_of(menu, optimum)\n",
        "    bound = value_of(menu, optimum)\n"
        "    if bound < 0:\n"
        '        raise ArithmeticError("the LP is negative")\n',
    ),
}
