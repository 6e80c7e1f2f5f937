"""What needs the dev extra's libraries: pandas, polars and XlsxWriter."""

from fractions import Fraction as F

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xlsxwriter

import kspm
from kspm import Market, read_market

pytestmark = pytest.mark.filterwarnings("error")

RAW = {"buyer": ["A", "A", "A", "A", "B"], "value": [24.95, 80, 80, 80, 3]}
MARKET = {"A": {F("24.95"): F(1, 4), 80: F(3, 4)}, "B": {3: 1}}
FRAMES = {
    "pandas": pd.DataFrame(RAW),
    "pandas, narrow": pd.DataFrame(RAW).astype({"value": "float32", "buyer": "category"}),
    "pandas, nullable": pd.DataFrame(RAW).astype({"value": "Float32"}),
    "pandas, indexed": pd.DataFrame(RAW).set_index("buyer"),
    "pandas, proportions": pd.DataFrame(RAW).groupby("buyer").value_counts(normalize=True),
    "pandas, sizes": pd.DataFrame(RAW).groupby(["buyer", "value"]).size().reset_index(name="n"),
    "polars": pl.DataFrame(RAW, strict=False),
    "polars, narrow": pl.DataFrame(RAW, strict=False).cast({"value": pl.Float32}),
    "polars, counted": pl.DataFrame(RAW, strict=False).group_by("buyer", "value").len(),
}


@pytest.mark.parametrize("kind", FRAMES)
def test_a_frame_reads_as_its_file_would(kind):
    market = read_market(FRAMES[kind], exact=True, known=True)
    assert dict(zip(market.names, market, strict=True)) == MARKET


@pytest.mark.parametrize("library", [pd, pl])
def test_missing_cells_in_a_frame(library):
    frame = library.DataFrame({"who": ["A", "A", None], "bid": [1.0, None, 9.0]})
    with pytest.raises(ValueError, match=r"DataFrame: .*row 2: .*--skip-missing.*row 1: "):
        read_market(frame, buyer="who", value="bid")
    with pytest.warns(UserWarning, match="skipped 2 rows"):
        assert list(read_market(frame, buyer="who", value="bid", skip_missing=True)) == [{1: 1}]
    with pytest.raises(ValueError, match="header: no column 'buyer' or 'value' among 'who', 'bid'"):
        read_market(frame)


def test_a_series_is_a_buyer():
    shares = pd.Series([5, 5, 5, 9]).value_counts(normalize=True)
    repeated = pd.Series([0.25, 0.5, 0.25], index=[5, 5, 9])
    assert list(Market({"A": shares, "B": repeated})) == [{5: 0.75, 9: 0.25}] * 2
    samples = [pd.Series([5.0, 5, 5, 9]), pl.Series([5.0, 5, 5, 9])]
    assert list(Market.from_samples(samples, known=True)) == [{5: 0.75, 9: 0.25}] * 2
    with pytest.raises(TypeError, match="read_market"):
        Market.from_samples(pd.DataFrame(RAW))


def test_grouped_samples_keep_their_names():
    grouped = pd.DataFrame({"who": list("BABB"), "bid": [5, 7, 5, 9]}).groupby("who")["bid"]
    for samples in grouped, grouped.apply(list):
        market = Market.from_samples(samples, known=True)
        assert market.names == ("A", "B")
        assert list(market) == [{7: 1}, {5: F(2, 3), 9: F(1, 3)}]
        assert Market.from_samples(samples, names=["x", "y"]).names == ("x", "y")
    assert Market(pd.Series([{1: 1}, {2: 1}])).names is None


def test_a_groupby_that_drops_rows_is_refused():
    grouped = pd.DataFrame({"who": ["A", None], "bid": [5, 7]}).groupby("who")["bid"]
    with pytest.raises(ValueError, match="in no group"):
        Market.from_samples(grouped)


def test_two_frames_are_matched_by_their_labels():
    values = pd.DataFrame([[1.0, 2], [3, 4]], index=["A", "B"], columns=["low", "high"])
    chances = pd.DataFrame([[0.75, 0.25], [0.125, 0.875]], values.index, values.columns)
    expected = [{1: 0.75, 2: 0.25}, {3: 0.125, 4: 0.875}]
    turned = chances.iloc[::-1, ::-1]
    for pair in [
        (values, turned),
        (values.add_prefix("v_"), turned.add_prefix("p_")),
        (values, pd.DataFrame(chances.to_numpy())),
        (pl.DataFrame(values.to_dict("list")), pl.DataFrame(chances.iloc[:, ::-1].to_dict("list"))),
    ]:
        assert list(Market.from_arrays(*pair)) == expected
    with pytest.raises(ValueError, match="cannot be matched"):
        Market.from_arrays(values, chances.set_axis(["B", "C"]))


def test_a_float32_price_from_a_frame_sells():
    offers = enumerate(pd.Series([24.95], dtype=np.float32).to_numpy())
    assert kspm.expected_revenue(Market([{24.95: 1}]), 1, offers) == 24.95


def written(path, column, *results, mode="auto"):
    with xlsxwriter.Workbook(path) as book:
        book.set_calc_mode(mode)
        page = book.add_worksheet()
        page.write_row(0, 0, ["buyer", "value", "probability", "unused"])
        for row, result in enumerate(results, 1):
            page.write_row(row, 0, [f"b{row}", 5, 1, 0])
            page.write_formula(row, column, "=2-1", None, *[result] * (result is not None))
    return path


@pytest.mark.parametrize("mode", ["auto", "manual"])
@pytest.mark.parametrize("column", range(3))
def test_the_zero_that_stands_for_a_formula(tmp_path, column, mode):
    with pytest.raises(ValueError, match="row 2: a formula's stored result is 0"):
        read_market(written(tmp_path / "m.xlsx", column, None, mode=mode))


def test_formulas_with_results_or_out_of_the_way(tmp_path):
    assert list(read_market(written(tmp_path / "m.xlsx", 1, 1))) == [{1: 1}]
    assert list(read_market(written(tmp_path / "m.xlsx", 3, None))) == [{5: 1}]
    with pytest.raises(ValueError, match="row 3: a formula's stored result is 0"):
        read_market(written(tmp_path / "m.xlsx", 1, 1, None))
    assert list(read_market(tmp_path / "m.xlsx", as_is=True)) == [{1: 1}, {0: 1}]
