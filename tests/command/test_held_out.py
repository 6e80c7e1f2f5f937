"""The held-out revenue, against distributions that are known."""

import numpy as np
import pytest
from scipy.stats import lognorm

pytestmark = pytest.mark.promise

BUYERS, UNITS = 300, 30
SCALES = np.linspace(5, 20, BUYERS)


def observed(rows_each, seed=0):
    values = np.random.RandomState(seed).lognormal(0, 1, (BUYERS, rows_each)) * SCALES[:, None]
    return [f"{buyer},{value:.3f}" for buyer, own in enumerate(values) for value in own]


def as_file(rows):
    return "\n".join(["buyer,value", *rows])


def really_earned(offers):
    ahead = np.zeros(UNITS + 1)
    for offer in reversed(offers):
        chance = lognorm.sf(offer["price"], 1, scale=SCALES[int(offer["buyer"])])
        ahead[1:] += chance * (offer["price"] + ahead[:-1] - ahead[1:])
    return ahead[-1]


@pytest.mark.parametrize(("rows_each", "noise"), [(16, 0.25), (100, 0.1), (400, 0.05)])
def test_it_is_near_what_the_prices_really_earn(price, rows_each, noise):
    found = price(as_file(observed(rows_each)), f"--units={UNITS}").json
    truth = really_earned(found["offers"])
    assert found["held_out_revenue"] == pytest.approx(truth, rel=noise)
    assert abs(found["held_out_revenue"] - truth) < abs(found["revenue"] - truth)


def test_it_is_the_same_for_any_order_of_the_rows(price):
    rows = observed(5)
    shuffled = np.random.RandomState(1).permutation(rows)
    first, second = (price(as_file(one), "--units=9").json for one in (rows, shuffled))
    assert first["held_out_revenue"] == second["held_out_revenue"]


def test_only_a_loss_of_over_5_percent_draws_a_warning(price):
    assert "% less than the expected revenue" in price(as_file(observed(8))).thin_data_warning
    plenty = price(as_file(["A,10", "A,11"] * 200))
    assert (plenty.json["held_out_revenue"], plenty.thin_data_warning) == (10, "")


@pytest.mark.parametrize("content", ["buyer,value\nA,1\nB,2", "buyer,value,count\nA,1,5\nA,2,5"])
def test_it_is_null_without_two_observations_of_a_buyer(price, content):
    assert price(content).json["held_out_revenue"] is None
    assert "Held-out revenue  1" not in price(content, "--format=table").out


def test_a_buyer_with_one_row_is_left_out_and_counted(price):
    content = as_file(["A,10", "A,10", "B,99"])
    assert price(content).json["held_out_revenue"] == 10
    assert "1 buyer" in price(content, "--format=table").out.partition("Held-out")[2].split("\n")[0]
