"""The guard's search on a plain function, in this process."""

import re

from proofs_tests.examples.model import Instance
from proofs_tests.guard.claims import THEOREM
from proofs_tests.guard.failures import counterexample_of
from proofs_tests.guard.outcomes import Setting
from proofs_tests.guard.plan import LIGHT
from proofs_tests.guard.properties import earns_its_share, returns_a_valid_spm
from proofs_tests.guard.search import Search, rows_for
from proofs_tests.guard.tester import Tester
from proofs_tests.guard.under_test.trial import InProcess
from proofs_tests.markets.sizes import Size

MILD = "corpus[0]"  # one buyer mixes, and either of its prices keeps the bound


def checker(algorithm, benchmark=None, claim=THEOREM, **options):
    under_test = algorithm if hasattr(algorithm, "run") else InProcess(algorithm)
    checked = earns_its_share if benchmark else returns_a_valid_spm
    setting = Setting(under_test, claim, benchmark)
    return Tester(checked, setting, **{"limits": Size(exponent=30), **options})


def searched(tester, rows=None, budget=LIGHT):
    """The failure's text, or "" if there is none."""
    search = Search(tester, "0")
    rows = rows or rows_for(tester.setting.claim, among_many=False)
    search.find(lambda: search.through(rows, budget))
    return counterexample_of(search.failure)["text"] if search.failure else ""


def shrunk(tester, market):
    (search := Search(tester, "0")).find(lambda: tester.test(market))
    return counterexample_of(search.failure)["text"]


def pasted(text):
    names = {}
    exec(text[re.search("from fractions|buyers = ", text).start() :].partition("\n\n")[0], names)
    return Instance(names["buyers"], names["units"])
