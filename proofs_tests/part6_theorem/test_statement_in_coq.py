"""The one generated file that is committed."""

from proofs_tests.coq.export import STALE, is_committed, statement_file


def test_statement_v_is_what_statement_py_gives():
    assert is_committed(statement_file()), STALE
