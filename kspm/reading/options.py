"""What the user said about the file."""

from dataclasses import dataclass

from kspm.inputs.validation import checked_count


@dataclass(frozen=True)
class Options:
    """None stands for an option that was not given."""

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

    def __post_init__(self) -> None:
        checked_count(self.header_rows, "header_rows")
        if self.copies is not None:
            checked_count(self.copies, "copies")
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if (self.weight is not None) + (self.accepts is not None) + bool(self.no_weight) > 1:
            raise ValueError("pass only one of --weight, --no-weight and --accepts")

    def columns(self) -> dict[str, str]:
        """The heading for each flag. A DataFrame's may be a number."""
        named = {
            "--buyer": "buyer" if self.buyer is None else self.buyer,
            "--value": "value" if self.value is None else self.value,
            "--weight": self.weight,
            "--accepts": self.accepts,
        }
        return {flag: str(name) for flag, name in named.items() if name is not None}

    def gives(self, flag: str) -> bool:
        return getattr(self, flag.removeprefix("--")) is not None

    @property
    def may_lack_names(self) -> bool:
        return self.buyer is None and self.copies is not None
