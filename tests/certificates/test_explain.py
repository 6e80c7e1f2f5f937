"""`kspm explain`."""

import operator
import random
from functools import partial

import pytest

import kspm
from proofs_tests import explain
from proofs_tests.chain import Chain
from proofs_tests.steps import STEPS

ROUNDING = 1e-9


@pytest.mark.parametrize("seed", range(20))
def test_each_link_names_a_step_and_is_true(seed):
    draws = random.Random(seed)
    samples = [draws.choices(range(9), k=draws.randint(1, 5)) for _ in range(draws.randint(1, 7))]
    market = kspm.Market.from_samples([list(map(float, own)) for own in samples])
    above = None
    for step, relation, amount, _ in explain.links(Chain(market, draws.randint(1, 4))):
        assert step in STEPS
        if relation:
            is_equal = partial(operator.eq, pytest.approx(above, rel=ROUNDING))
            assert is_equal(amount) or relation == ("≤" if above < amount else "≥")
        above = above if amount is None else amount


def test_a_link_that_is_too_large_is_left_out_by_name(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(explain, "MOST_VALUES", 2)
    (path := tmp_path / "m.csv").write_text("who,value\nA,1\nA,2\nB,3\n", encoding="utf-8")
    assert explain.main([str(path), "--units=1", "--buyer=who"]) == 0
    said = capsys.readouterr().out
    assert "left out: the optimal auction" in said
    assert "c(1) = 0.632121" in said
