"""Where a report may be written."""

import re
from pathlib import Path

from kspm.cli.files import refuse_to_replace

NO_STEPS = {"finished": False, "axioms": [], "steps": [], "coq": None, "kspm": None}
# How an earlier report starts.
STARTS = {
    ".json": rb'\{(?=.*"finished": (true|false),\s*"axioms": \[.*\],\s*"steps": \[)',
    ".md": rb"(\*\*This run was cut short\.\*\*\n\n)?"
    rb"# (No report\n\nThe run that|Algorithm `.*?`: (passed|failed|not run)"
    rb"|The proof of Theorem 14\n\n\*\*Theorem 14 is)",
}


def check_report_path(path: Path) -> None:
    """Raises ValueError unless it is new, empty or an earlier report. Its folder is made."""
    if path.suffix.lower() not in STARTS or path.is_dir():
        raise ValueError(f"{path.name!r} must be a .json or .md file")
    path.parent.mkdir(parents=True, exist_ok=True)
    refuse_to_replace(path, "report", re.compile(STARTS[path.suffix.lower()], re.DOTALL).match)
