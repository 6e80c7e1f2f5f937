"""Loads the harness wherever this folder is run from."""

import pytest


def pytest_addoption(pluginmanager: pytest.PytestPluginManager) -> None:
    pluginmanager.import_plugin("proofs_tests.harness.plugin")
