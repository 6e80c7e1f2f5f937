"""Tests of the test suite: its harness, oracles, strategies and guard."""
