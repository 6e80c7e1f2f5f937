"""`kspm explain`. The chain is the proof's, so `proofs_tests` computes it."""

import argparse

from kspm.cli import price


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = "Show each link of the theorem's proof with this market's numbers."
    price.add_market_arguments(parser)
