"""Has Coq check certificates, by `Check.v`. Only integers from a certificate reach its text."""

import hashlib
import math
import os
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from proofs_tests.certificate import checker
from proofs_tests.certificate.reading import BadCertificate, Certificate
from proofs_tests.coq import checking

SOURCES = Path(checking.__file__).parent
# The checker rests on none of the exported lemmas, so these compile in some seconds.
FILES = ["Statement", "Base", "Wallis", "Constant", "Plain", "Expectation", "Bridge"]
FILES += ["Mechanisms", "Claim", "Check"]
# Coq reads and computes far more slowly than Python. At any of these it takes about a minute.
MOST_VALUES, MOST_CELLS, MOST_OFFERS_TIMES_BUYERS = 100_000, 1_000_000, 100_000_000
ITEMS_IN_A_DEFINITION = 200  # Coq's parser recurses along a list
HEAD = """From Coq Require Import ZArith QArith List.
From Kspm Require Import Claim Check.
Import ListNotations. Open Scope Z_scope."""


class NotChecked(Exception):
    """Coq could not give a verdict."""


def verdicts(certificates: Sequence[Certificate]) -> list[bool]:
    """Returns, for each, whether Coq has proved `Claim.holds` of it.

    Raises BadCertificate or NotChecked.
    """
    for certificate in certificates:
        _refuse_if_too_large(certificate)
    if cause := checking.why_it_cannot_run():
        raise NotChecked(cause)
    lines = [HEAD, *(line for pair in enumerate(certificates) for line in _stated(*pair))]
    places = range(len(certificates))
    lines.append(f"Definition all := {''.join(f'let _ := answer{at} in ' for at in places)}tt.")
    text, cached = "\n".join([*lines, "Print Assumptions all.\n"]), _cache()
    with tempfile.TemporaryDirectory(prefix="kspm-certificate-") as scratch:
        if (cached / f"{FILES[-1]}.vo").is_file():
            # It may be damaged, or compiled against another standard library.
            with suppress(NotChecked):
                found = _answers(text, len(certificates), cached, scratch)
                if found == [not checker.why_it_fails(one) for one in certificates]:
                    return found
        return _answers(text, len(certificates), _compiled(Path(scratch), cached), scratch)


def _answers(text: str, count: int, library: Path, scratch: str) -> list[bool]:
    Path(scratch, "Answers.v").write_text(text)
    done = checking.run("-q", "-R", str(library), "Kspm", "Answers.v", cwd=scratch)
    if done.returncode:
        raise NotChecked(checking.why_it_stopped(done) or f"Coq failed: {done.stderr[-300:]}")
    said = re.compile(r"^verdict\d+ = (true|false)\s+: bool\s*", re.MULTILINE)
    found = [word == "true" for word in said.findall(done.stdout)]
    outcome = checking.assumed(said.sub("", done.stdout), statements=1)
    if outcome.rejection or len(found) != count:
        raise NotChecked(outcome.rejection or "Coq did not print its verdict")
    return found


def _refuse_if_too_large(certificate: Certificate) -> None:
    checker.refuse_if_too_large(certificate, MOST_CELLS)
    buyers, offers = certificate.buyers, certificate.offers
    if sum(map(len, buyers)) > MOST_VALUES or len(offers) * len(buyers) > MOST_OFFERS_TIMES_BUYERS:
        most = f"{MOST_VALUES:,} values, and {MOST_OFFERS_TIMES_BUYERS:,} offers × buyers"
        raise BadCertificate(f"Coq checks at most {most}; leave out --coq")


def _stated(at: int, certificate: Certificate) -> Iterator[str]:
    """Yields one certificate as a term, Coq's verdict on it, and the theorem that the verdict is
    right."""
    rows = []
    for i, buyer in enumerate(certificate.buyers):
        common = math.lcm(*(chance.denominator for _, chance in buyer))
        own = [
            f"({_ratio(v)}, {_integer(int(p * common))})" for v, p in sorted(buyer, reverse=True)
        ]
        if len(own) > ITEMS_IN_A_DEFINITION:
            yield from _in_parts(listed := f"rows{at}_{i}", "Q * Z", own)
        else:
            listed = f"[{'; '.join(own)}]"
        rows.append(f"Build_stated_buyer {common:#x} {listed}")
    # Check.v looks a buyer up by counting, so one beyond the market is stated as just beyond it.
    beyond = len(certificate.buyers)
    offers = [f"({min(i, beyond):#x}%N, {_ratio(price)})" for i, price in certificate.offers]
    yield from _in_parts(f"buyers{at}", "stated_buyer", rows)
    yield from _in_parts(f"offers{at}", "N * Q", offers)
    bounds = f"{_ratio(certificate.at_least)} {_ratio(certificate.at_most)}"
    fields = f"{certificate.units:#x} buyers{at} offers{at} {bounds}"
    yield f"Definition c{at} := Build_certificate {fields}."
    arguments = f"{_ticks(certificate):#x} {_ratio(certificate.tau)} c{at}"
    yield f"Definition verdict{at} := Eval vm_compute in check {arguments}."
    yield f"Theorem answer{at} : if verdict{at} then holds c{at} else True."
    yield f"Proof. apply (verdict_is_sound {arguments})."
    yield f"vm_cast_no_check (eq_refl verdict{at}). Qed."
    yield f"Print verdict{at}."


def _in_parts(name: str, sort: str, items: list[str]) -> Iterator[str]:
    starts = range(0, len(items), ITEMS_IN_A_DEFINITION)
    for start in starts:
        part = "; ".join(items[start : start + ITEMS_IN_A_DEFINITION])
        yield f"Definition {name}_from{start} : list ({sort}) := [{part}]."
    parts = "; ".join(f"{name}_from{start}" for start in starts)
    yield f"Definition {name} : list ({sort}) := concat [{parts}]."


def _integer(number: int) -> str:
    return f"({number:#x})"  # Coq reads hexadecimal in linear time


def _ratio(number: Fraction) -> str:
    return f"(Qmake {_integer(number.numerator)} {number.denominator:#x})"


def _ticks(certificate: Certificate) -> int:
    """Returns how finely to count money.

    It is only a hint, and cannot make a false certificate pass. Rounding costs at most two ticks an
    offer and one a buyer. A figure that is stated exactly has no room for that, and gets a tick by
    which every division comes out whole.
    """
    if checker.why_it_fails(certificate):
        return 2**64
    _, buyers, offers, tau, at_least, at_most = certificate
    chances = [math.lcm(*(chance.denominator for _, chance in rows)) for rows in buyers]
    amounts = [tau, *(price for _, price in offers), *(v for rows in buyers for v, _ in rows)]
    money, exact, fine = math.lcm(*(amount.denominator for amount in amounts)), 1, 1
    for room, roundings, divisor in [
        (
            checker.revenue(certificate) - at_least,
            2 * len(offers),
            math.prod(chances[i] for i, _ in offers),
        ),
        (at_most - checker.lagrangian(certificate), len(buyers), math.lcm(*chances)),
    ]:
        if room and roundings / room < money * divisor:
            fine = max(fine, math.ceil(roundings / room))
        else:
            exact = math.lcm(exact, money * divisor)
    return exact * -(-fine // exact)


def _sources() -> dict[str, str]:
    return {f"{name}.v": (SOURCES / f"{name}.v").read_text(encoding="utf-8") for name in FILES}


def _cache() -> Path:
    """Returns the folder for compiled files.

    It is keyed by the sources and by Coq's version. XDG says to ignore a relative path.
    """
    key = hashlib.sha256(repr([checking.run("--version").stdout, _sources()]).encode()).hexdigest()
    home = Path(os.environ.get("XDG_CACHE_HOME", ""))
    return (home if home.is_absolute() else Path.home() / ".cache") / "kspm" / f"coq-{key[:16]}"


def _compiled(scratch: Path, cached: Path) -> Path:
    """Compiles the checker afresh, and replaces what the cache held."""
    texts = _sources()
    (fresh := scratch / "library").mkdir()
    texts["Assumed.v"] = "Require Check. Print Assumptions Check.check_is_sound."
    for name, text in (texts | {"_CoqProject": "\n".join(["-R . Kspm", *texts])}).items():
        (fresh / name).write_text(text, encoding="utf-8")
    if (outcome := checking.check(fresh)).rejection:
        raise NotChecked(outcome.rejection)
    with suppress(OSError):  # without a cache, each check compiles it again
        cached.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cached.parent) as beside:
            whole = Path(shutil.copytree(fresh, Path(beside, "whole")))
            shutil.rmtree(cached, ignore_errors=True)
            whole.rename(cached)  # all or nothing
    return fresh
