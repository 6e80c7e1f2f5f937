"""What a run found, or has found so far: its verdict, as text, as a record and as Markdown."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple

import pytest

from proofs_tests.guard.notes import NOWHERE, Note, Worst
from proofs_tests.guard.options import Options
from proofs_tests.guard.plan import Task
from proofs_tests.harness.counterexamples import Counterexample, Refuted
from proofs_tests.markets.sizes import NO_LIMIT, Size, Span

FAILED, NOT_RUN, PASSED = STATUSES = "failed", "not run", "passed"  # the worst first
WEAKER = "our families are tight for c(K) alone, so a pass on another claim is weaker evidence"
MAY_BE_LOWER = "A search found this, so the true worst case may be lower."
INTERRUPTED = "The search was interrupted, and this is what it had found."


class Check(NamedTuple):
    id: str
    claim: str
    status: str
    failure: str | None
    market: str | None  # the counterexample, as code


@dataclass(frozen=True)
class Result:
    options: Options
    verdict: str  # the worst of the checks' statuses
    checks: list[Check]
    worst_shares: list[Worst]  # for each benchmark, and each K that was asked for
    notes: Mapping[str, Note]  # by search
    was_interrupted: bool
    untried: list[str]  # the claims whose searches all ended, and tried nothing

    @classmethod
    def of(
        cls,
        options: Options,
        tasks: Sequence[Task],
        notes: Mapping[str, Note],
        was_interrupted: bool = False,
    ) -> "Result":
        """Returns the result of the tasks, from the notes that they have sent so far."""
        tried, outside = (sum(note[key] for note in notes.values()) for key in ("tried", "outside"))
        about_the_claim = (
            f"\n\nThe claim is that it {options.claim_in_words()}. It applied to {tried:,} markets."
        )
        checks = []
        for check, claim in {task.check: task.claim for task in tasks}.items():
            own = [notes.get(task.name) for task in tasks if task.check == check]
            ended = [note for note in own if note and note["has_ended"]]
            if failed := next((note for note in own if note and note["failure"]), None):
                text = f"{failed['failure']}{about_the_claim * options.has_own_claim}"
                market = found["market"] if (found := failed["counterexample"]) else None
                checks.append(Check(check, claim, FAILED, text, market))
            else:  # the limits may leave one half of a check no market
                has_passed = len(ended) == len(own) and any(note["tried"] for note in ended)
                checks.append(Check(check, claim, PASSED if has_passed else NOT_RUN, None, None))
        applied_nowhere = bool(outside) and not tried and not was_interrupted
        untried = _untried(tasks, notes)
        statuses = [*(c.status for c in checks), *[FAILED] * applied_nowhere]
        verdict = min(statuses + [NOT_RUN] * bool(untried), key=STATUSES.index)
        worst_shares = _worst_shares(tasks, notes)
        return cls(options, verdict, checks, worst_shares, notes, was_interrupted, untried)

    @property
    def name(self) -> str:
        return self.options.algorithm or "kspm.design"

    @property
    def has_no_fault(self) -> bool:
        """Whether no check failed, and each one that was run tried some market."""
        return self.verdict != FAILED and not self.untried

    def total(self, count: str) -> int:
        """Returns how many markets were "tried", or were "outside" the claim."""
        return sum(dict(note)[count] for note in self.notes.values())  # type: ignore[misc]

    def counterexamples(self) -> list[Counterexample]:
        """Returns each search's counterexample, if it has one."""
        return [found for note in self.notes.values() if (found := note["counterexample"])]

    def end_a_test(self) -> None:
        """Raises what pytest is to report, if anything."""
        if self.was_interrupted:
            raise KeyboardInterrupt
        for note in self.notes.values():
            if note["counterexample"]:
                raise Refuted(note["counterexample"])
            if note["failure"]:
                pytest.fail(note["failure"], pytrace=False)

    def __str__(self) -> str:
        lines = list(self.summary())
        for worst in self.worst_shares if self.options.worst else []:
            lines += ["", f"# {_title(worst)}", worst["market"], "", *explained(worst)]
        lines += ["", *_aligned(self.table())] if len(self.options.units) > 1 else []
        return "\n".join(
            lines + ["", MAY_BE_LOWER] * (self.options.worst and bool(self.worst_shares))
        )

    def table(self) -> list[list[str]]:
        """Returns a row for each worst share, under a row of headings."""
        rows = [["K", "Least share found", "Claimed", "Of", "Buyers"]]
        for worst in self.worst_shares:
            due = "" if worst["due"] is None else f"{worst['due']:.4f}"
            share, buyers = f"{worst['share']:.4f}", f"{worst['buyers']:,}"
            rows.append([str(worst["units"]), share, due, worst["of"], buyers])
        return rows if any(row[2] for row in rows[1:]) else [row[:2] + row[3:] for row in rows]

    def as_record(self) -> dict[str, Any]:
        """Returns the key `algorithm` of the JSON report; see docs/running.md."""
        options, units = self.options, self.options.units
        return {
            "name": self.name,
            "baseline": options.baseline,
            "guarantee": options.guarantee or "c(K)",
            "against": options.benchmarks,
            "units": list(units) if len(units) > 1 else next(iter(units), None),
            "buyers": list(options.buyers or ()),
            "order": options.claim().order,
            "seed": options.seed,
            "status": self.verdict,
            "checks": [check._asdict() for check in self.checks],
            "markets_tried": self.total("tried"),
            "markets_outside_the_claim": self.total("outside"),
            "worst_shares": [
                {key: own for key, own in worst.items() if key not in ("record", "rank")}
                for worst in self.worst_shares
            ],
            "ranges": _finite(self._span()._asdict()),
            "limits": _finite(options.limits._asdict()),
            "not_tried": self._not_tried(),
            "up_to": _up_to(list(self.notes.values())),
        }

    def as_markdown(self) -> str:
        """Returns the same record, for people."""
        extent = how_far(list(self.notes.values())) if self.verdict == PASSED else ""
        lines = [f"# Algorithm `{self.name}`: {self.verdict} {extent}".rstrip(), ""]
        baseline = self.options.baseline
        lines += [f"The baseline is `{baseline}`.", ""] if baseline else []
        lines += _piped([["Check", "Verdict"], *([f"It {c.claim}", c.status] for c in self.checks)])
        lines += ["", *_piped(self.table())] if len(self.options.units) > 1 else []
        lines += ["", *(f"- {line}" for line in self.summary())]
        for check in self.checks:
            if check.failure:
                lines += ["", f"## Failed: it {check.claim}", "", *_fenced(check.failure, "text")]
        lines += ["", MAY_BE_LOWER] if self.options.worst else []
        for worst in self.worst_shares:
            lines += ["", f"## {_title(worst)}", "", *_fenced(worst["market"], "python")]
            lines += ["", *(f"- {line}" for line in explained(worst))]
        return "\n".join(lines) + "\n"

    def summary(self) -> Iterator[str]:
        """Yields what was claimed, covered and left out."""
        options, notes, tried = self.options, list(self.notes.values()), self.total("tried")
        limits = _finite(options.limits._asdict()).items()
        flags = " ".join(f"--max-{axis}={most}" for axis, most in limits if most)
        yield from [INTERRUPTED] * self.was_interrupted
        if options.has_own_claim and (options.guarantee or not options.worst):
            yield f"claim: it {options.claim_in_words()}"
            yield f"it applied to {tried:,} markets, and said nothing of {self.total('outside'):,}"
            if self.total("outside") and not tried:
                yield NOWHERE
            elif options.guarantee:
                yield WEAKER
        yield f"markets tried: {tried:,}" + (f", within {flags}" if flags else "")
        yield from _span_lines(self._span()) if tried else []
        yield from (f"not tried: {line}" for line in self._not_tried())
        yield from (f"no pass, since no market was tried: it {claim}" for claim in self.untried)
        for worst in self.worst_shares:
            due = options.conditions(worst["units"])
            due = due if worst["due"] is None else f", where {worst['due']:.6f} is due"
            size = f"(n = {worst['buyers']}, K = {worst['units']})"
            yield f"worst share of {worst['of']}: {worst['share']:.6f}{due} {size}"
        for counts in filter(None, (note["against_ours"] for note in notes)):
            more, same, less = (counts.get(key, 0) for key in ("more", "same", "less"))
            invalid = f", no valid answer on {counts['invalid']}" if "invalid" in counts else ""
            yield (
                f"against the built-in algorithm on {sum(counts.values())} stored markets: earns "
                f"more on {more}, as much on {same}, less on {less}{invalid}"
            )
        if (extent := how_far(notes)) and self.has_no_fault and not self.was_interrupted:
            yield f"passed {extent}; what lies beyond could not all be tried"

    def _span(self) -> Span:
        """Returns the extremes among all markets that were answered."""
        return reduce(Span.joined, (Span._make(n["span"]) for n in self.notes.values()), Span())

    def _not_tried(self) -> list[str]:
        return sorted({line for note in self.notes.values() for line in note["not_tried"]})


def how_far(notes: list[Note]) -> str:
    """Returns the words after "passed"; none if nothing was left out."""
    if any(note["was_cut_short"] for note in notes):
        return "as far as the search time allowed"
    sizes = _up_to(notes)
    return f"up to {Size(**sizes).words(list(sizes))}" if sizes else ""


def explained(worst: Worst) -> Iterator[str]:
    """Yields the lines on a worst market: its offers, what they earn, and any limit that it met."""
    yield f"offers: {worst['offers']}"
    whole = "" if worst["benchmark"] is None else f"'s {worst['benchmark']:.9g}"
    yield f"earned: {worst['earned']:.9g}, which is {worst['share']:.6f} of {worst['of']}{whole}"
    if limits := " and ".join(worst["at_limits"]):
        yield f"This market comes up against {limits}, so a larger limit may give less."


def _untried(tasks: Sequence[Task], notes: Mapping[str, Note]) -> list[str]:
    """Returns each claim, with its K, for which every search ended without a market."""
    by_claim = defaultdict(list)
    for task in tasks:
        note = notes.get(task.name)
        shown = note and (note["worst"] if task.is_for_the_worst else note["tried"])
        is_empty = note and note["has_ended"] and not note["failure"] and not shown
        by_claim[task.claim + f" (K = {task.units})" * bool(task.units)].append(is_empty)
    return [claim for claim, are_empty in by_claim.items() if all(are_empty)]


def _worst_shares(tasks: Sequence[Task], notes: Mapping[str, Note]) -> list[Worst]:
    """Returns the worst market for each benchmark and K. Of equals, that of `--worst`'s own
    search is kept, since it was found again in Fractions."""
    found: dict[tuple[str, int], Worst] = {}
    for task in sorted(tasks, key=lambda task: not task.is_for_the_worst):
        if worst := notes[task.name]["worst"] if task.name in notes else None:
            key = worst["of"], task.units or 0
            found[key] = min(found.get(key, worst), worst, key=lambda one: one["rank"])
    return [found[key] for key in sorted(found)]


def _title(worst: Worst) -> str:
    return f"The market with the worst share of {worst['of']}, at K = {worst['units']}"


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _piped(rows: list[list[str]]) -> list[str]:
    first, *others = (f"| {' | '.join(row)} |" for row in rows)
    return [first, "|---" * len(rows[0]) + "|", *others]


def _fenced(text: str, language: str) -> list[str]:
    """Returns the text as a Markdown block, with a fence longer than any run of backticks inside
    it."""
    fence = "`" * max(3, 1 + max(map(len, re.findall("`*", text))))
    return [fence + language, text, fence]


def _span_lines(span: Span) -> Iterator[str]:
    """Yields the sizes and the numbers that were covered."""
    yield (
        f"sizes covered: up to {span.buyers:,} buyers, {span.units:,} units "
        f"and {span.values:,} values a buyer"
    )
    if span.highest_value:
        gaps = f", gaps between values down to {span.finest_gap:.0e}"
        yield (
            f"numbers covered: values from {span.lowest_value:.0e} to {span.highest_value:.0e}, "
            f"chances down to {span.lowest_chance:.0e}{gaps if span.finest_gap < math.inf else ''}"
        )


def _up_to(notes: list[Note]) -> dict[str, int]:
    """Returns, for each axis, the least size at which any check stopped."""
    pairs = sorted((pair for note in notes for pair in note["up_to"].items()), reverse=True)
    return dict(sorted(dict(pairs).items()))


def _finite(numbers: dict[str, float]) -> dict[str, float | None]:
    """Returns the numbers with None for no limit, since JSON has no infinity."""
    return {key: None if n in (math.inf, NO_LIMIT) else n for key, n in numbers.items()}
