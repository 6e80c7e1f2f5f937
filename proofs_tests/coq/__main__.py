"""`python -m proofs_tests.coq DIR` writes the proof as Coq files, with a `_CoqProject`."""

import argparse
from pathlib import Path

from tqdm import tqdm

from proofs_tests.coq.export import Unstated, export


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m proofs_tests.coq", description=__doc__)
    parser.add_argument("folder", metavar="DIR", type=Path, help="made if it is missing")
    folder = parser.parse_args().folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tqdm(bar_format="{desc}", leave=False, disable=None) as line:
            count = export(folder, progress=line.set_description_str)
    except (OSError, Unstated) as fault:
        parser.exit(2, f"{parser.prog}: {fault}\n")
    print(f"Wrote {count} lemmas to {folder}. Check its files in the order of _CoqProject.")


if __name__ == "__main__":
    main()
