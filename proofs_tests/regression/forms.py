"""The table of the ways to hand a market to kspm, which must neither change nor keep what it is
given."""

import math
import tempfile
import warnings
from collections import OrderedDict, defaultdict, deque
from collections.abc import Callable, Container, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import partial
from importlib import import_module
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from proofs_tests.markets.draws import Draws
from proofs_tests.oracles.tables import Array, Table
from proofs_tests.regression import files
from proofs_tests.regression.testcase import require

MOST_IN_PYTHON = 20_000  # buyers; a dict or an array for each is slow past this
MOST_ROWS_IN_A_FILE = 1_500
MOST_SERIES = 40  # pandas takes a tenth of a millisecond to make each
MOST_DISTRIBUTIONS = 4  # SciPy takes a millisecond to make each
MOST_OBSERVATIONS = 300_000
LONGEST_DECIMAL = 10**20  # Decimal divides exactly up to 28 digits


class Request(NamedTuple):
    """The market that a form is asked to build."""

    kspm: Any
    table: Table
    draws: Draws
    names: list[str] | None
    is_float32: bool
    kept: dict[Any, Any]  # the containers and the folder of earlier markets, to be used again

    @property
    def is_small(self) -> bool:
        """Whether Python's loops and rarer containers are quick enough."""
        return 0 < len(self.table.values) <= MOST_ROWS_IN_A_FILE

    @property
    def is_even(self) -> bool:
        """Whether a matrix holds it with little padding."""
        n, rows = len(self.table), len(self.table.values)
        return 0 < n * int(self.table.sizes.max(initial=0)) <= 3 * rows + 10_000

    def any_of(self, variants: dict[str, Any], cheap: int) -> Any:
        """Returns one of the variants; for a large market, one of the first so many."""
        return self.draws.choice(list(variants.values())[: None if self.is_small else cheap])


def refilled(container: Any, contents: Iterable[Any]) -> Iterator[Any]:
    """Yields one container again and again, each time with other contents."""
    for one in contents:
        container.clear()
        container.update(one) if isinstance(container, dict) else container.extend(one)
        yield container


def spaced_out(matrix: Array) -> Array:
    """Returns the matrix as a view with gaps between its rows and its columns."""
    wide = np.zeros((2 * len(matrix), 3 * matrix.shape[1]), matrix.dtype)
    wide[::2, 1::3] = matrix
    return wide[::2, 1::3]


def read_only(matrix: Array) -> Array:
    """Returns a view of the matrix that cannot be written to."""
    return np.broadcast_to(matrix, matrix.shape)


MAPPINGS: list[Any] = [OrderedDict, MappingProxyType, partial(defaultdict, int)]
BUYER_CONTAINERS: dict[str, Callable[[Any], Any]] = {
    "list": list,
    "tuple": tuple,
    "iterator": iter,
    "one dict, refilled": lambda buyers: refilled({}, buyers),
    "other mappings": lambda buyers: [MAPPINGS[i % 3](buyer) for i, buyer in enumerate(buyers)],
    "object array": lambda buyers: np.fromiter(buyers, object),
}
LAYOUTS: dict[str, Callable[[Any], Any]] = {
    "by row": np.ascontiguousarray,
    "by column": np.asfortranarray,
    "a strided view": spaced_out,
    "a reversed view": lambda matrix: matrix[::-1, ::-1].copy()[::-1, ::-1],
    "read-only": read_only,
    "the other byte order": lambda matrix: matrix.astype(matrix.dtype.newbyteorder()),
    "masked, with no mask": np.ma.array,
    "nested lists": lambda matrix: list(map(list, matrix)),
    "a tuple of rows": tuple,
}
SAMPLE_CONTAINERS: dict[str, Callable[[Any], Any]] = {
    "arrays": list,
    "lists": lambda samples: [sample.tolist() for sample in samples],
    "tuples": lambda samples: tuple(map(tuple, samples)),
    "iterators": lambda samples: map(iter, samples),
    "deques": lambda samples: list(map(deque, samples)),
    "one list, refilled": lambda samples: refilled([], samples),
    "one deque, refilled": lambda samples: refilled(deque(), samples),
}
SAMPLE_MATRICES: dict[str, Callable[[Any], Any]] = {  # for samples of one size
    "one matrix": np.array,
    "a matrix by column": lambda samples: np.asfortranarray(np.array(samples)),
    "strided arrays": lambda samples: list(spaced_out(np.array(samples))),
}


def from_dicts(request: Request) -> Any:
    """Builds it from mappings in any container, or from a mapping of names to them."""
    buyers = _as_dicts(request)
    if request.names and request.draws.random() < 0.5:
        market = request.kspm.Market(dict(zip(request.names, buyers, strict=True)))
    else:
        market = request.kspm.Market(request.any_of(BUYER_CONTAINERS, 3)(buyers), request.names)
    for buyer in buyers:
        buyer.clear()
    return market


def from_series(request: Request) -> Any:
    """Builds it from a pandas Series for each buyer, or from one Series of all."""
    import pandas as pd  # slow to load

    names = request.names or [f"s{-i}" for i in range(len(request.table))]
    buyers = dict(zip(names, _as_dicts(request), strict=True))
    each = {
        name: pd.Series([*own.values()], pd.Index([*own], object)) for name, own in buyers.items()
    }
    unlabelled = pd.Series(list(buyers.values()), range(1, len(names) + 1)), names
    market = request.kspm.Market(*request.draws.among([each], [pd.Series(buyers)], unlabelled))
    require(list(market.names) == names, f"its names are {market.names[:5]}, for {names[:5]}")
    return market


def from_arrays(request: Request) -> Any:
    """Builds it from two matrices in any layout. Short rows are padded with no chance."""
    matrices = _as_matrices(request)
    before = [matrix.copy() for matrix in matrices]
    layouts = [request.any_of(LAYOUTS, 2), request.any_of(LAYOUTS, 2)]
    layouts[1] = request.draws.choice(layouts)  # mostly both are alike
    given = (layout(matrix) for layout, matrix in zip(layouts, matrices, strict=True))
    market = request.kspm.Market.from_arrays(*given, request.names)
    require(all(map(np.array_equal, matrices, before)), "it changes the caller's arrays")
    for matrix in matrices:
        matrix.fill(1)
    return market


def from_two_frames(request: Request) -> Any:
    """Builds it from two DataFrames, whose rows and columns match only by their labels."""
    draws, matrices = request.draws, _as_matrices(request)
    library, (n, m) = draws.choice(files.LIBRARIES), matrices[0].shape
    patterns = draws.among(("{}", "{}"), ("value_{}", "chance_{}"), ("{} bid", "{} odds"))
    frames = []
    for pattern, matrix in zip(patterns, matrices, strict=True):
        columns = {pattern.format(j): matrix[:, j] for j in draws.sample(range(m), m)}
        frames.append(import_module(library).DataFrame(columns))
    if library == "pandas":
        frames[1] = frames[1].iloc[draws.sample(range(n), n)]
    return request.kspm.Market.from_arrays(*frames, request.names)


def from_samples(request: Request) -> Any:
    """Builds it from each value as often as its chance says, and sometimes many times that."""
    samples = _as_samples(request)
    variants = SAMPLE_CONTAINERS | (SAMPLE_MATRICES if len(set(map(len, samples))) == 1 else {})
    is_short = sum(map(len, samples)) < MOST_ROWS_IN_A_FILE
    given = request.any_of(variants, 1)(samples) if is_short else samples
    return request.kspm.Market.from_samples(given, request.names, known=True)


def from_groups(request: Request) -> Any:
    """Builds it from a pandas groupby, whose rows are scattered and whose keys are the names."""
    import pandas as pd

    samples, draws = _as_samples(request), request.draws
    keys = np.array([f"g{i:06}" for i in range(len(samples))])
    frame = pd.DataFrame({"who": keys.repeat([*map(len, samples)]), "bid": np.concatenate(samples)})
    is_sorted = draws.random() < 0.5
    frame = frame.iloc[draws.arrays.permutation(len(frame))] if is_sorted else frame
    groups = frame.groupby("who", sort=is_sorted)["bid"]
    market = request.kspm.Market.from_samples(groups, request.names, known=True)
    require(request.names or market.names == tuple(keys), f"its names are {market.names[:5]}")
    return market


def from_a_file(request: Request) -> Any:
    """Builds it with `read_market`, from a file or a DataFrame in any layout."""
    table, draws = request.table, request.draws
    buyers = table.exact_buyers()
    names = request.names or [f"b{i}" for i in range(len(table))]
    # Floats' decimals do not sum to exactly 1, so only these layouts hold them.
    layout = draws.choice(files.LAYOUTS if table.is_exact else ["probability", "json"])
    folder = request.kept.get("folder") or tempfile.TemporaryDirectory()
    request.kept["folder"], options = folder, {"exact": table.is_exact, "known": True}
    own = files.written(draws, dict(zip(names, buyers, strict=True)), layout, options)
    with warnings.catch_warnings(action="ignore"):  # of the rows skipped
        return request.kspm.read_market(own.saved_in(Path(folder.name)), **own.options)


def from_distributions(request: Request) -> Any:
    """Builds it from SciPy's finite discrete distributions, which are kept as they are."""
    from scipy.stats import rv_discrete  # slow to load

    buyers = map(request.table.buyer, range(len(request.table)))
    tables: list[Any] = [(list(buyer), list(buyer.values())) for buyer in buyers]
    laws = [rv_discrete(values=table) for table in tables]
    return request.kspm.Market.from_distributions(laws, request.names)


class Form(NamedTuple):
    function: str  # of kspm
    build: Callable[[Request], Any]
    suits: Callable[[Request], Any]  # whether it can hold that market at no great cost
    weight: int  # how often it is drawn; the commonest in practice come most

    @property
    def promise(self) -> str:
        return self.function.partition(".")[0]


def _can_be_observed(request: Request) -> bool:
    is_plain = 0 < len(request.table) <= MOST_IN_PYTHON and not request.is_float32
    return is_plain and _counts(request.table) is not None


def _is_in_plain_floats(request: Request) -> bool:
    return request.is_small and not (request.table.is_exact or request.is_float32)


FORMS = {
    "dicts": Form(
        "Market", from_dicts, lambda r: len(r.table) <= MOST_IN_PYTHON or not r.is_even, 12
    ),
    "series": Form(
        "Market",
        from_series,
        lambda r: 0 < len(r.table) <= MOST_SERIES and not r.is_float32 and r.is_small,
        1,
    ),
    "arrays": Form("Market.from_arrays", from_arrays, lambda r: r.is_even, 12),
    "two frames": Form(
        "Market.from_arrays",
        from_two_frames,
        lambda r: _is_in_plain_floats(r) and r.table.sizes.max() <= MOST_SERIES,
        1,
    ),
    "samples": Form("Market.from_samples", from_samples, _can_be_observed, 18),
    "groups": Form(
        "Market.from_samples", from_groups, lambda r: r.is_small and _can_be_observed(r), 2
    ),
    "distributions": Form(
        "Market.from_distributions",
        from_distributions,
        lambda r: _is_in_plain_floats(r) and len(r.table) <= MOST_DISTRIBUTIONS,
        2,
    ),
    "a file": Form("read_market", from_a_file, lambda r: r.is_small and not r.is_float32, 2),
}


def any_for(request: Request, avoided: Container[str]) -> str:
    """Returns the name of a random form that suits the market, if possible of another promise."""
    suited = [name for name, form in FORMS.items() if form.suits(request)]
    suited = [name for name in suited if FORMS[name].promise not in avoided] or suited
    return request.draws.choices(suited, [FORMS[name].weight for name in suited])[0]


def _as_dicts(request: Request) -> list[dict[Any, Any]]:
    """Returns a dict for each buyer. The last market's were emptied, and are used again."""
    table, typed = request.table, _typed_values(request)
    values = list(typed) if request.is_float32 or request.is_small else typed.tolist()
    buyers = request.kept.setdefault(len(table), [{} for _ in range(len(table))])
    for buyer in buyers:
        buyer.clear()
    for i, value, mass in zip(table.owners.tolist(), values, table.masses.tolist(), strict=True):
        buyers[i][value] = buyers[i][value] + mass if value in buyers[i] else mass
    return list(buyers)


def _as_matrices(request: Request) -> list[Array]:
    """Returns the values and the chances, in the last market's matrices if those fit."""
    table, matrices = request.table, []
    columns = np.arange(len(table.values)) - table.starts[table.owners]
    for place, column in enumerate([_typed_values(request), table.masses]):
        shape = len(table), table.sizes.max()
        matrix = request.kept.setdefault(
            (place, shape, column.dtype), np.empty(shape, column.dtype)
        )
        matrix.fill(0)
        matrix[table.owners, columns] = column
        matrices.append(matrix)
    return matrices


def _as_samples(request: Request) -> list[Array]:
    table, draws, counts = request.table, request.draws, _counts(request.table)
    assert counts is not None
    values = _typed_values(request) if table.is_exact else table.values
    room = MOST_OBSERVATIONS // (300 if values.dtype == object else 1) // counts.sum()
    counts = counts * (draws.size(1, max(1, room)) | 1 if draws.random() < 0.2 else 1)
    return np.split(values.repeat(counts), np.cumsum(table.total(counts))[:-1])


def _typed_values(request: Request) -> Array:
    """Returns the values, at times in a narrower type that holds them."""
    values, draws = request.table.values, request.draws
    if request.is_float32:
        return values.astype(np.float32)
    if not len(values) or draws.random() < 0.4:
        return values
    if not request.table.is_exact:
        is_whole = values.max() < 2**53 and (values % 1 == 0).all()
        return values.astype(np.min_scalar_type(int(values.max()))) if is_whole else values
    if all(value.denominator == 1 for value in values):
        whole = [value.numerator for value in values]
        return np.array(whole, np.min_scalar_type(max(whole)))
    if all(LONGEST_DECIMAL % v.denominator == 0 and v.numerator < 10**8 for v in values):
        return np.array([Decimal(v.numerator) / v.denominator for v in values], object)
    return values


def _counts(table: Table) -> Array | None:
    """Returns how often to observe each row, if few observations give exactly these chances."""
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
