"""The report that can be cited: the verdict first, then each step with what was proved of it."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from proofs_tests import steps
from proofs_tests.harness.evidence.lemmas import ROOT
from proofs_tests.harness.report import ledger
from proofs_tests.harness.report.ledger import FAILED, PASSED, Entry, StepResult
from proofs_tests.harness.report.record import routes
from proofs_tests.harness.report.verdict import THEOREM, Verdict

LEGEND = """\
A step **holds** as the text has it, is **corrected** (false as our copy reads; the true form is
given), or is **added** (the proof needs it, or it goes beyond the text). It is on the **text**'s
route if the text's proof of the theorem uses it, and on the **proved** route if the kernel found
the theorem's lemmas to use one of its lemmas.

| Evidence | What it shows |
|---|---|
| proved | Lemmas prove the step's whole statement, for all n and K. |
| exhaustive | Every case of the stated finite family. |
| interval | The stated points, with enclosures that are sure to contain each real number. |
| sampled | Pinned and generated inputs, in exact fractions unless HiGHS or an enclosure is named. |

A near-miss is a slightly false claim that the same check must refute. For a lemma, it must be false
on an exact instance, and the same proof must fail.

A formal claim is printed from the terms that the kernel checked. A list is `empty`, or has its
fields in front and a `rest`; `plus` puts new fields in front. Each name links to its definition,
and [the last section](#definitions) says what it means.
"""
NODE_STYLES = {
    "sound": "fill:#c8e6c9,stroke:#2e7d32,color:#000",
    "unsupported": "fill:#fff,stroke:#2e7d32,color:#000",
    "undermined": "fill:#ffe0b2,stroke:#e65100,color:#000",
    "failed": "fill:#ffcdd2,stroke:#b71c1c,color:#000",
    "unchecked": "fill:#eee,stroke:#757575,color:#000",
}
ALSO_SAMPLED = "proved for all values, and true on sampled instances of its hypotheses"

Checks = list[tuple[Entry, str]]


@dataclass(frozen=True)
class Page:
    results: list[StepResult]
    verdict: Verdict
    folder: Path  # where it will be written
    other_verdicts: Sequence[str] = ()

    def text(self) -> str:
        lines = ["# The proof of Theorem 14", "", *self._verdict(), ""]
        lines += [*self._proved_route(), "", "## The steps", "", *self._table()]
        notation = (steps.__doc__ or "").partition("\n\n")[2].strip()
        lines += ["", "## Notation and legend", "", notation, "", LEGEND]
        lines += _folded(
            "The text's route, which the machine's proof does not need", self._texts_route()
        )
        by_id = {result.step.id: result for result in self.results}
        for part, members in steps.PARTS.items():
            lines += ["", f"## {part}"]
            for step in members:
                lines += ["", f"### {step.id}", "", *self._step(by_id[step.id])]
        lines += ["", *self._definitions()]
        return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).rstrip() + "\n"

    def _link(self, file: str, words: str = "") -> str:
        """Returns a link to the file within a checkout, and else its name: that link would not
        last."""
        if not (self.folder.resolve().is_relative_to(ROOT) and (ROOT / file).is_file()):
            return f"`{file}`" if file.endswith(".py") else words
        target = Path(os.path.relpath(ROOT / file, self.folder.resolve())).as_posix()
        return f"[{words or f'`{file}`'}]({quote(target)})"

    def _verdict(self) -> Iterator[str]:
        results = self.results
        yield from (f"**{' '.join(self.verdict.conclusion(results))}**", "")
        for line in self.other_verdicts:
            yield from (line, "")
        if failed := [result for result in results if result.status == FAILED]:
            yield f"- **Failed:** {_listed(failed)}."
        whole = [result for result in results if result.is_whole]
        yield (
            f"- **Proved:** {len(whole)} steps whole. {ledger.tally(results)} The theorem is "
            f"[{len(self.verdict.claims)} claims](#{THEOREM}) about the definitions in "
            f"{self._link('proofs_tests/statement.py')}."
        )
        yield (
            f"- **From:** {len(self.verdict.axioms())} axioms and, for π, Wallis's limit, by a "
            "small kernel and z3. `pytest --coq` makes those "
            f"{self._link('docs/trust.md', 'needless to trust')}, and checks "
            f"{self._link('docs/statement.md', 'a plain statement')}."
        )
        partial = _listed([result for result in results if not result.is_whole])
        yield (
            f"- **Not proved whole in this run:** {partial or 'none'}. "
            "That `kspm` computes the proved algorithm is tested, not proved."
        )
        corrected = [result for result in results if result.step.verdict == "corrected"]
        yield (
            f"- **Unlike the printed text:** {_listed(corrected)} are false as our copy reads, and "
            f"are {self._link('docs/corrections.md', 'corrected')}. {steps.DIFFERENCES}"
        )
        yield from ("", "Each status comes from the run that wrote this page (`--proof-report`).")
        if self._link("docs/argument.md", "it") != "it":
            yield f"{self._link('docs/argument.md', 'The proof in two pages')} tells it in words."

    def _table(self) -> Iterator[str]:
        on_routes = routes(self.results, self.verdict)
        yield from (
            "| Step | In the text | Verdict | Route | Evidence | Status |",
            "|---" * 6 + "|",
        )
        for result in self.results:
            step = result.step
            cells = _listed([result]), step.in_text, step.verdict, ", ".join(on_routes[step.id])
            found = ", ".join(result.evidence), ledger.remarked(result, self.results)
            yield f"| {' | '.join(cell or '–' for cell in (*cells, *found))} |"

    def _proved_route(self) -> Iterator[str]:
        """Yields the section on the proof's route, if this run proved the theorem."""
        if edges := self.verdict.route(self.results):
            yield from ("## The route that the machine took", "")
            yield "An arrow leads to a step that the theorem needs, from one whose lemmas it cites."
            yield from self._graph(edges)

    def _texts_route(self) -> list[str]:
        edges = {result.step.id: list(result.step.depends_on) for result in self.results}
        return [
            "Green: passed, with all that it rests on. White: passed, on a step not run.",
            "Orange: passed, on a failed step. Red: failed. Grey: not run.",
            *self._graph(edges),
        ]

    def _graph(self, edges: Mapping[str, Sequence[str]]) -> Iterator[str]:
        def node(step_id: str) -> str:
            return re.sub(r"\W", "_", step_id)

        yield from ("", "```mermaid", "flowchart LR")
        for result in self.results:
            if (step := result.step.id) in edges:
                yield f'  {node(step)}["{step}"]:::{ledger.standing(result, self.results)}'
                yield from (f"  {node(earlier)} --> {node(step)}" for earlier in edges[step])
        yield from (f"  classDef {name} {style}" for name, style in NODE_STYLES.items())
        yield "```"

    def _definitions(self) -> Iterator[str]:
        """Yields each name of a formal claim, with its file and its own sentence."""
        entries = (entry for result in self.results for entry, _ in result.checks)
        known = {name: own for entry in entries for name, own in entry.get("defined", {}).items()}
        if known:
            yield from ("## Definitions", "", "| Name | Meaning |", "|---|---|")
        for name, (file, line, words) in sorted(known.items()):
            yield f"| {self._definition(name, file, line)} | {_literal(words).replace('|', '∣')} |"

    def _definition(self, name: str, file: str, line: int) -> str:
        link = self._link(file, f"`{name}`")
        return f"{link[:-1]}#L{line})" if link.endswith(")") else f"`{name}` ({link})"

    def _step(self, result: StepResult) -> Iterator[str]:
        yield from (_literal(result.step.statement), "", _literal(result.step.remark), "")
        if result.status == FAILED:
            later = ", ".join(ledger.undermined_by(result)) or "no other step"
            yield from (f"**{'; '.join(['Failed', *result.gaps])}. This undermines {later}.**", "")
        by_name: dict[str, Checks] = {}
        for entry, status in result.checks:
            name = entry["id"].partition("::")[2].partition("[")[0]
            by_name.setdefault(name, []).append((entry, status))
        failed = {n: own for n, own in by_name.items() if any(s == FAILED for _, s in own)}
        yield from (*self._bullets(failed), "")
        for entry, _ in result.checks:
            if entry.get("lemma") in result.lemmas:
                yield from self._formal(entry)
        files = dict.fromkeys(
            entry.get("file", "") for entry, _ in result.checks if "lemma" not in entry
        )
        checked_in = ", ".join(self._link(file) for file in files if file)
        if result.step.in_coq:
            said = "Coq proved" if result.is_proved_in_coq else "Only a run with `--coq` proves"
            module, statement = result.step.in_coq.split(".")
            where_stated = self._link(f"proofs_tests/coq/{module}.v", f"{module}.v")
            yield from (f"{said} `{statement}` of {where_stated}.", "")
        if checked_in and not result.lemmas:
            yield from (f"No lemma proved it whole. Its checks are in {checked_in}.", "")
        others = {name: own for name, own in by_name.items() if name not in failed}
        if bullets := list(self._bullets(others)):
            where = [f"The checks are in {checked_in}.", ""] * bool(result.lemmas and checked_in)
            yield from _folded("Lemmas and checks", [*where, *bullets])

    def _formal(self, entry: Entry) -> Iterator[str]:
        formal = entry["formal"]
        yield f"`{entry['lemma']}`, in {self._link(entry['file'])}: {_literal(entry['claim'])}"
        yield from ("", "```text")
        blocks = {
            "for all": [formal["variables"]] * bool(formal["variables"]),
            "with": formal["where"],
        }
        for word, lines in {**blocks, "if": formal["given"], "then": formal["shows"]}.items():
            yield from (f"{word if at == 0 else '':8}{line}" for at, line in enumerate(lines))
        yield from ("```", "")
        if names := [self._definition(name, *own[:2]) for name, own in entry["defined"].items()]:
            yield from (f"Defined in the code: {', '.join(names)}.", "")

    def _bullets(self, by_name: dict[str, Checks]) -> Iterator[str]:
        """Checks that ended in the same way stand under one sentence that says how."""
        groups: dict[str, list[str]] = {}
        for name, checks in by_name.items():
            first = checks[0][0]
            misses = {(e["claim"], status) for e, status in checks if e["role"] == "near-miss"}
            source = f" ({self._link(first['file'])})" if first.get("lemma") else ""
            said = "" if first.get("whole") else f": {_literal(first['claim'])}"
            lines = groups.setdefault(_how(checks), [])
            lines.append(f"- `{name}`{source * bool(said)}{said}")
            lines += [
                f"  - near-miss{'' if status == PASSED else f', **{status}**'}: {_literal(claim)}"
                for claim, status in sorted(misses)
            ]
        for how, lines in groups.items():
            yield from (f"{how[0].upper()}{how[1:]}:", "", *lines, "")


def _how(checks: Checks) -> str:
    own = [(entry, status) for entry, status in checks if entry["role"] != "near-miss"]
    if own and own[0][0].get("lemma") and all(status == PASSED for _, status in own):
        return ALSO_SAMPLED
    ways = [
        f"{entry['evidence'] or entry['role']}"
        + f" ({_literal(entry['covers'])})" * bool(entry["covers"])
        + (f", {status}" if status != FAILED else ", **failed**")
        for entry, status in own
    ]
    return "; ".join(dict.fromkeys(ways)) or "near-misses"


def _folded(summary: str, lines: list[str]) -> list[str]:
    return ["<details>", f"<summary>{summary}</summary>", "", *lines, "", "</details>"]


def _listed(results: list[StepResult]) -> str:
    return ", ".join(f"[{r.step.id}](#{r.step.id.replace('.', '')})" for r in results)


def _literal(text: str) -> str:
    return re.sub(r"\*|<(?=\w)", r"\\\g<0>", text)
