"""What the user said about the file."""

from dataclasses import dataclass, fields
from typing import Any

from kspm.effort import limits
from kspm.inputs.validation import checked_count

COLUMNS = "buyer", "value", "weight", "accepts"


@dataclass(frozen=True)
class Options:
    """The reading options. None stands for one that was not given."""

    buyer: str | None = None
    value: str | None = None
    weight: str | None = None
    copies: int | None = None
    exact: bool = False
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    no_weight: bool = False
    accepts: str | None = None
    skip_missing: bool = False
    header_rows: int = 1
    known: bool = False
    as_is: bool = False
    # What the market is read for, so that one that is too large for it is refused early.
    improve: bool = False
    units: int = 1
    certificate: str | None = None

    def __post_init__(self) -> None:
        checked_count(self.header_rows, "header_rows")
        if self.copies is not None:
            checked_count(self.copies, "copies")
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if (self.weight is not None) + (self.accepts is not None) + bool(self.no_weight) > 1:
            raise ValueError("pass only one of --weight, --no-weight and --accepts")

    @classmethod
    def among(cls, given: dict[str, Any]) -> "Options":
        return cls(
            **{field.name: given[field.name] for field in fields(cls) if field.name in given}
        )

    def columns(self) -> dict[str, str]:
        """Returns the heading that each flag asks for, as text: a DataFrame's may be a number."""
        named = {"buyer": "buyer", "value": "value"}
        named |= {flag: str(name) for flag in COLUMNS if (name := getattr(self, flag)) is not None}
        return {f"--{flag}": name for flag, name in named.items()}

    def gives(self, flag: str) -> bool:
        return getattr(self, flag.removeprefix("--")) is not None

    @property
    def may_lack_names(self) -> bool:
        return self.buyer is None and self.copies is not None

    @property
    def has_limits(self) -> bool:
        return self.exact or self.improve or self.certificate is not None

    def check_size(self, buyers: int, values: int) -> None:
        """Raises if this much of a source is already past a limit."""
        buyers *= int(self.copies or 1)
        if self.exact or self.certificate is not None:
            limits.check_exact_size(buyers, values, is_part=True, is_asked_for=self.exact)
        if self.improve:
            limits.check_improve_size(buyers, self.units, is_part=True)
