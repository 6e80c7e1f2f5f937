"""The one generated file that is committed."""

from proofs_tests.coq.export import HERE, statement_file

UPDATE = "run `python -m proofs_tests.coq DIR`, and copy DIR/Statement.v to proofs_tests/coq/"


def test_statement_v_is_what_statement_py_gives():
    stored = (HERE / "Statement.v").read_text(encoding="utf-8")
    assert stored == statement_file(), f"Statement.v is stale; {UPDATE}"
