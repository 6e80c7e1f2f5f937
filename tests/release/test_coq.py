"""Coq accepts the exported proof, is told what statement.py says, and rejects what is false."""

import json
import re
import shutil
import sys
from fractions import Fraction

import pytest

from proofs_tests.coq import checking, search
from proofs_tests.coq.export import LIBRARY, Export, export
from proofs_tests.coq.syntax import Printer
from proofs_tests.examples import lottery
from proofs_tests.examples.encoding import auction_term, market_term, offers_term, point_term
from proofs_tests.examples.inputs import LANDMARKS
from proofs_tests.examples.model import q
from proofs_tests.kernel import Bool, Claim, Int, List, Real, definition, lemma, prove, unfold, when
from proofs_tests.oracles.auction import myersons_auction, optimal_auction
from proofs_tests.oracles.lp import lp_by_knapsack
from proofs_tests.oracles.posted_prices import revenue_by_profiles
from proofs_tests.part3_rounding.insertion import sorting_only_adds
from proofs_tests.part6_theorem.test_statement import averaged
from proofs_tests.statement import auction_revenue, objective, revenue
from tests.random_lemmas import World
from tests.running import broken_project, run


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def checked(folder, lemmas=None, last="Print Assumptions all'lemmas."):
    if lemmas is not None:
        export(folder, lemmas)
    with open(folder / "Lemmas.v", "a", encoding="utf-8") as file:
        file.write(f"{last}\n")
    return checking.check(folder)


def test_the_whole_folder_stands_alone_passes_coqchk_and_can_fail(wheel, tmp_path):
    """One test, since its parts would each need the whole export. The installed wheel writes it."""
    good = tmp_path / "good"
    assert run(wheel.python, "-m", "proofs_tests.coq", good, cwd=tmp_path).returncode == 0
    for name, old, new, culprit in [
        ("larger", "  1 - poisson K K.", "  1 - poisson K K + 1/100.", "line .* of Constant.v"),
        ("assumed", "Open Scope R_scope.", "Open Scope R_scope. Axiom a : False.", "has `Axiom`"),
    ]:
        edit(shutil.copytree(good, tmp_path / name) / "Statement.v", old, new)
        assert re.search(culprit, checking.check(tmp_path / name).rejection)
    assert checking.check(good) == (list(checking.AXIOMS_OF_THE_REALS), "", "", False)
    modules = [f"{LIBRARY}.{path.stem}" for path in sorted(good.glob("*.v"))]
    own = (word for module in modules for word in ("-norec", module))
    done = run("coqchk", "-silent", "-R", ".", LIBRARY, *own, cwd=good)
    assert done.returncode == 0, done.stdout
    # A plain statement with a larger share, or without a hypothesis, is no longer reached.
    plain = (good / "Plain.v").read_text(encoding="utf-8")
    (good / "_CoqProject").write_text(f"-R . {LIBRARY}\nPlain.v\nExpectation.v\nBridge.v\n")
    for old, new in [("(1 - 1 / sqrt", "(101/100 - 1 / sqrt"), ("-> truthful market m ->", "->")]:
        other = shutil.copytree(good, tmp_path / "other", dirs_exist_ok=True)
        (other / "Plain.v").write_text(plain.replace(old, new), encoding="utf-8")
        assert re.fullmatch(r"Coq rejects line \d+ of Bridge.v", checking.check(other).rejection)
    # The claim, as the theorem spells it, no longer follows from its lemma.
    edit(good / "Theorem.v", "is_feasible market point K = true ->", "")
    (good / "_CoqProject").write_text(f"-R . {LIBRARY}\nTheorem.v\n")
    assert re.fullmatch(r"Coq rejects line \d+ of Theorem.v", checking.check(good).rejection)


@pytest.mark.parametrize(
    ("file", "old", "new", "lemma"),
    [
        (
            "constructions/revenue_table.py",
            "(1 - q) * own +",
            "(1 - q) * own * own +",
            "an_offer_adds_one_factor",
        ),
        (
            "constructions/optimum.py",
            "return ratio(extra_earnings,",
            "return low * low + ratio(extra_earnings,",
            "crossing_is_short",
        ),
    ],
    ids=["the table", "the search"],
)
def test_a_design_that_squares_in_each_round_is_not_short(file, old, new, lemma, tmp_path):
    project = broken_project(tmp_path, f"proofs_tests/{file}", old, new)
    code = "from proofs_tests.coq.export import Export; print(Export().program_file())"
    folder = project / "proofs_tests/coq"
    program = run(sys.executable, "-c", code, cwd=project, PYTHONUTF8="1").stdout
    (folder / "Program.v").write_text(program, encoding="utf-8")
    files = "Statement.v", "Program.v", "Short.v", "Heights.v", "Growth.v"
    (folder / "_CoqProject").write_text("\n".join([f"-R . {LIBRARY}", *files]))
    (line,) = re.findall(r"line (\d+) of Growth.v", checking.check(folder).rejection)
    accepted = (folder / "Growth.v").read_text(encoding="utf-8").splitlines()[: int(line)]
    assert re.findall(r"Lemma (\w+)", "\n".join(accepted))[-1] == lemma


def test_a_false_lemma_that_a_faulty_solver_let_through(tmp_path):
    """The kernel's solver agrees to anything, so only Coq stands in the way."""
    solver, start = "proofs_tests/kernel/solver.py", "    if not steps:\n"
    project = broken_project(tmp_path, solver, start, "    if True:\n")
    edit(
        project / "proofs_tests/algebra.py", "shows=[a * b >= 0]", "shows=[a * b >= 0, a * b >= a]"
    )
    options = "--coq", "--step=theorem-14", "-m=lemma", "--proof-report=r.json"
    done = run(sys.executable, "-m", "pytest", "proofs_tests", *options, cwd=project)
    assert done.returncode == 1
    assert " failed in " not in done.stdout.splitlines()[-1]
    assert "is not proved: Coq rejects product in proofs_tests/algebra.py." in done.stdout
    assert json.loads((project / "r.json").read_text())["coq"]["accepted"] is False


def test_a_false_step_that_the_exporters_own_solver_let_through(tmp_path, monkeypatch):
    @lemma
    def too_much(x: Real):
        yield Claim(given=[x >= 1], shows=[x >= Fraction(101, 100)])

    monkeypatch.setattr(
        search, "_number", lambda n: f"(- 0.0 {-round(n)}.0)" if n < 0 else f"{round(n)}.0"
    )
    outcome = checked(tmp_path, [too_much])
    assert outcome.rejection == "Coq rejects too_much in tests/release/test_coq.py"
    assert "fail" not in (tmp_path / "Proofs1.v").read_text(encoding="utf-8")


def test_a_dropped_hypothesis_names_its_lemma(tmp_path):
    export(tmp_path, [sorting_only_adds])
    stated = "Lemma sorting_only_adds (s : Variables) (K : Z) : yes' (implb"
    edit(tmp_path / "Proofs1.v", f"{stated} (are_chances s)", f"{stated} true")
    rejection = checked(tmp_path).rejection
    assert rejection == "Coq rejects sorting_only_adds in proofs_tests/part3_rounding/insertion.py"


def test_an_axiom_of_the_library_is_not_one_of_the_reals(tmp_path):
    last = (
        "From Coq Require ProofIrrelevance. Print Assumptions ProofIrrelevance.proof_irrelevance."
    )
    assert (
        "also assumes ProofIrrelevance.proof_irrelevance" in checked(tmp_path, [], last).rejection
    )


def test_the_export_is_the_same_on_every_run(tmp_path):
    code = (
        "import sys, pathlib; from proofs_tests.coq.export import *;"
        "export(pathlib.Path(sys.argv[1]), every_lemma()[::25])"
    )
    for seed in "12":
        assert run(sys.executable, "-c", code, tmp_path / seed, PYTHONHASHSEED=seed).returncode == 0
    one, other = ({p.name: p.read_bytes() for p in (tmp_path / seed).iterdir()} for seed in "12")
    assert one == other


def test_statement_v_gives_the_oracles_numbers(tmp_path):
    show, goals = Printer(Export().names), []
    for market in LANDMARKS[:4] + LANDMARKS[7:10] + LANDMARKS[11:13]:
        (buyers, K), x, offers = market, lottery.weights(market), lottery.design(market).offers
        point = [
            [(v, w, q(b, v) * w) for v, w in x.get(i, {}).items()] for i, b in enumerate(buyers)
        ]
        auction, term = averaged(buyers, myersons_auction(*market)), market_term(buyers)
        for stated, number in [
            (revenue(offers_term(offers), term, K), revenue_by_profiles(*market, offers)),
            (objective(point_term(point)), lp_by_knapsack(*market)),
            (auction_revenue(term, auction_term(auction)), optimal_auction(*market)),
        ]:
            goals.append(f"Goal {show.line(stated)} = {number}. Proof. evaluate. Qed.")
    assert not checked(tmp_path, [], "\n".join([*goals, "Print Assumptions all'lemmas."])).rejection
    assert checked(tmp_path, last=goals[0].replace(" = ", " = 1/1000 + ")).rejection


class Flags(List):
    left: Bool
    exp: Int


@definition
def match(s: Flags, fun: Int) -> Int:
    again = when(s.left, s.rest, s.rest)
    return when(s.empty, fun, match(again, match(again, fun) * s.exp))


def test_lemmas_with_odd_names_and_rare_rules_need_no_more_work(tmp_path):
    @lemma
    def Lemma(s: Flags, τ: Bool, R: Int):
        """A (* comment *) with a " in it."""
        yield Claim(given=[τ], shows=[s.plus(τ, R).plus(τ, 1) != s, match(Flags.EMPTY, R) == R])
        yield unfold(match(s, R))

    assert prove(Lemma, 0)
    assert not checked(tmp_path, [Lemma]).rejection


@pytest.mark.parametrize("seed", range(3))
def test_coq_accepts_whatever_the_kernel_proves(seed, tmp_path):
    outcome = checked(tmp_path, World(seed).lemmas)
    assert not outcome.rejection, outcome.detail
