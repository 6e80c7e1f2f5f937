"""Each way to hand a market to kspm. It must neither change what it is given, nor keep it."""

import json
import math
import tempfile
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from proofs_tests.oracles.tables import Array, Table
from proofs_tests.regression.swarm.draws import Draws
from proofs_tests.regression.testcase import require

MOST_IN_PYTHON = 20_000  # buyers; a dict or an array for each is slow past this
MOST_ROWS_IN_A_FILE = 1_500
MOST_DISTRIBUTIONS = 4  # SciPy takes a millisecond to make each
MOST_OBSERVATIONS = 300_000
LONGEST_DECIMAL = 10**20  # Decimal divides exactly up to 28 digits


class Order(NamedTuple):
    """What a form is asked for."""

    kspm: Any
    table: Table
    draws: Draws
    names: list[str] | None
    is_float32: bool = False


Form = Callable[[Order], Any]


def built(order: Order) -> tuple[Any, str]:
    """The market, in a form that suits it, and that form's name."""
    form = order.draws.choice(_forms_for(order))
    market = form(order)
    if order.names is not None:
        require(tuple(market.names) == tuple(order.names), "it has other names")
    return market, form.__name__.replace("_", " ")


def _forms_for(order: Order) -> list[Form]:
    """Those that can hold the market at no great cost. The commonest in practice count twice."""
    table, n = order.table, len(order.table)
    is_even = n * table.sizes.max(initial=0) <= 3 * len(table.values) + 10_000
    is_plain = n > 0 and not order.is_float32
    forms: list[Form] = [from_arrays, from_arrays] if is_even and n else []
    if n <= MOST_IN_PYTHON or not forms:
        forms += [from_dicts] * 2 + [from_samples] * 3 * (is_plain and _counts(table) is not None)
    if is_plain and len(table.values) <= MOST_ROWS_IN_A_FILE and order.draws.random() < 0.3:
        forms += [from_a_file]
    if is_plain and n <= MOST_DISTRIBUTIONS and not table.is_exact and order.draws.random() < 0.3:
        forms += [from_distributions]
    return forms


def from_arrays(order: Order) -> Any:
    """Matrices by row or by column, or nested lists. Short rows are padded with no chance."""
    table, draws = order.table, order.draws
    columns = np.arange(len(table.values)) - table.starts[table.owners]
    given: list[Any] = []
    for column in _typed_values(order), table.masses:
        shape = len(table), table.sizes.max()
        matrix = np.zeros(shape, column.dtype, draws.choice(("C", "C", "F")))
        matrix[table.owners, columns] = column
        given.append(matrix)
    if len(table) <= MOST_IN_PYTHON and draws.random() < 0.2:
        return order.kspm.Market.from_arrays(*(list(map(list, one)) for one in given), order.names)
    before = [matrix.copy() for matrix in given]
    market = order.kspm.Market.from_arrays(*given, order.names)
    require(all(map(np.array_equal, given, before)), "it changes the caller's arrays")
    for matrix in given:
        matrix.fill(1)
    return market


def from_dicts(order: Order) -> Any:
    """A list of dicts, a generator of them, or a mapping from names to them."""
    table, typed = order.table, _typed_values(order)
    values = list(typed) if order.is_float32 else typed.tolist()
    buyers: list[dict[Any, Any]] = [{} for _ in range(len(table))]
    for i, value, mass in zip(table.owners.tolist(), values, table.masses.tolist(), strict=True):
        buyers[i][value] = buyers[i][value] + mass if value in buyers[i] else mass
    if order.names and order.draws.random() < 0.5:
        market = order.kspm.Market(dict(zip(order.names, buyers, strict=True)))
    else:
        market = order.kspm.Market(order.draws.among(buyers, iter(buyers)), order.names)
    for buyer in buyers:
        buyer.clear()
    return market


def from_samples(order: Order) -> Any:
    """Each value as often as its chance says, and sometimes many times that."""
    table, draws, counts = order.table, order.draws, _counts(order.table)
    assert counts is not None
    values = _typed_values(order) if table.is_exact else table.values
    room = MOST_OBSERVATIONS // (300 if values.dtype == object else 1) // counts.sum()
    counts = counts * (draws.size(1, max(1, room)) | 1 if draws.random() < 0.2 else 1)
    samples = np.split(values.repeat(counts), np.cumsum(table.total(counts))[:-1])
    as_lists = counts.sum() < MOST_ROWS_IN_A_FILE and draws.random() < 0.3
    given = [sample.tolist() if as_lists else sample for sample in samples]
    return order.kspm.Market.from_samples(given, order.names, known=True)


def from_distributions(order: Order) -> Any:
    """Finite discrete distributions of SciPy's, which are kept as they are."""
    from scipy.stats import rv_discrete  # slow to load

    buyers = map(order.table.buyer, range(len(order.table)))
    tables: list[Any] = [(list(buyer), list(buyer.values())) for buyer in buyers]
    laws = [rv_discrete(values=table) for table in tables]
    return order.kspm.Market.from_distributions(laws, order.names)


def from_a_file(order: Order) -> Any:
    """CSV or JSON."""
    table = order.table
    names = order.names or [f"b{i}" for i in range(len(table))]
    buyers = {
        name: {str(value): str(mass) for value, mass in table.buyer(i).items()}
        for i, name in enumerate(names)
    }
    rows = (f"{name},{v},{p}\n" for name, buyer in buyers.items() for v, p in buyer.items())
    name, text = order.draws.among(
        ("market.csv", "".join(["buyer,value,probability\n", *rows])),
        ("market.json", json.dumps(buyers)),
    )
    with tempfile.TemporaryDirectory(prefix="kspm-market-") as folder:
        (path := Path(folder, name)).write_text(text, encoding="utf-8")
        return order.kspm.read_market(path, exact=table.is_exact, decimal=".")


def _typed_values(order: Order) -> Array:
    """The values, at times in a narrower type that holds them."""
    values, draws = order.table.values, order.draws
    if order.is_float32:
        return values.astype(np.float32)
    if not len(values) or draws.random() < 0.4:
        return values
    if not order.table.is_exact:
        is_whole = values.max() < 2**53 and (values % 1 == 0).all()
        return values.astype(np.min_scalar_type(int(values.max()))) if is_whole else values
    if all(value.denominator == 1 for value in values):
        whole = [value.numerator for value in values]
        return np.array(whole, np.min_scalar_type(max(whole)))
    if all(LONGEST_DECIMAL % v.denominator == 0 and v.numerator < 10**8 for v in values):
        return np.array([Decimal(v.numerator) / v.denominator for v in values], object)
    return values


def _counts(table: Table) -> Array | None:
    """How often to observe each row, if few observations give exactly these chances."""
    if table.is_exact:
        if any(mass.denominator > MOST_OBSERVATIONS for mass in table.masses):
            return None
        sizes = [
            math.lcm(*(Fraction(mass).denominator for mass in own))
            for own in np.split(table.masses, table.starts[1:])
        ]
        if sum(sizes) > MOST_OBSERVATIONS / 10:
            return None
        return np.array(table.masses * np.array(sizes, object)[table.owners], int)
    # `as_counts` makes each buyer's likeliest row count a divisor of 12.
    counts = table.masses / table.highest(table.masses)[table.owners] * 12
    is_whole = (abs(counts - counts.round()) <= 1e-14 * counts).all()
    return counts.round().astype(int) if is_whole and counts.sum() <= MOST_OBSERVATIONS else None
