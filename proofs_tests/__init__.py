"""The machine-checked proof of Theorem 14, and the guard for any algorithm that claims it."""

# The harness loads these with itself. They add options, cases for lemmas, and parts of the report.
PLUGINS = (
    "proofs_tests.harness.seed",
    "proofs_tests.harness.interpreter",
    "proofs_tests.examples.lemma_cases",
    "proofs_tests.coq.plugin",
    "proofs_tests.regression.plugin",
    "proofs_tests.guard.plugin",
)
