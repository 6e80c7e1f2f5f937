"""Slow checks of what users install and run. `.ci/run` names this folder; pytest alone skips it."""
