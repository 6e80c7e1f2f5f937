"""pytest loads this wherever the package is installed. It acts only on our own options.

Before pytest reads its settings, it takes any word that names a file for a place to find tests.
So after `--proof-report PATH` it would look for the settings beside PATH, and never load the suite.
"""

import pytest

TAKE_A_PATH = "--proof-report", "--plot", "--market"


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> None:
    """Starts pytest again, with each such option and its path as one word."""
    given = early_config.invocation_params
    words = list(given.args)
    # Another project may have an option of the same name.
    is_ours = any((place / "proofs_tests").is_dir() for place in (given.dir, *given.dir.parents))
    for flag in TAKE_A_PATH if is_ours else ():
        while flag in words[:-1]:
            at = words.index(flag)
            words[at : at + 2] = ["=".join(words[at : at + 2])]
    if words != list(given.args):
        raise SystemExit(pytest.main(words, given.plugins))
