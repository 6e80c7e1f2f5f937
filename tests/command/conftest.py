import json
from typing import NamedTuple

import pytest

from kspm.cli import main


class Completed(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def error(self):
        """The one line that bad input gives."""
        assert (self.status, self.out, self.err.count("\n")) == (2, "", 1), self
        return self.err


@pytest.fixture
def price(tmp_path, capsys, monkeypatch):
    """Runs `kspm price` on a file with this content. Later flags override the defaults."""
    monkeypatch.chdir(tmp_path)

    def run(content, *flags, name="market.csv"):
        if content is not None:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        try:
            status = main(["price", name, "--units", "1", "--format", "json", *flags])
        except SystemExit as stop:
            status = stop.code
        return Completed(status, *capsys.readouterr())

    return run
