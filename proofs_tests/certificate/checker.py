"""Checks a certificate in exact arithmetic.

The offers' revenue comes from the plain recursion. No truthful, voluntary mechanism earns more than
L(τ) = Kτ + Σ_i max(0, max_v (v − τ)·q(i,v)), at any τ ≥ 0: steps `upper-bound` and `lagrangian`.
"""

import math
from fractions import Fraction

from proofs_tests.certificate.reading import BadCertificate, Certificate

# The recursion has a cell for each offer and unit, and a cell is as long as all the denominators.
# At any of these limits, a check takes some seconds.
MOST_CELLS = 5_000_000
MOST_DIGITS = 200_000
MOST_CELLS_TIMES_DIGITS = 5_000_000_000


def why_it_fails(certificate: Certificate) -> str:
    """Returns why the certificate is false, or an empty text if it holds."""
    refuse_if_too_large(certificate)
    _, buyers, offers, tau, at_least, at_most = certificate
    for i, rows in enumerate(buyers):
        if any(value < 0 or chance < 0 for value, chance in rows):
            return f"buyer {i} has a negative value or chance"
        if sum(chance for _, chance in rows) != 1:
            return f"the chances of buyer {i} do not sum to 1"
    asked = [buyer for buyer, _ in offers]
    if len(set(asked)) < len(asked) or max(asked, default=-1) >= len(buyers):
        return "an offer goes to a buyer who has had one, or who is not in the market"
    if revenue(certificate) < at_least:
        return "the offers earn less than at_least"
    if tau < 0 or lagrangian(certificate) > at_most:
        return "tau does not show that at_most is a bound"
    return ""


def revenue(certificate: Certificate) -> Fraction:
    """Returns the revenue, from the last offer to the first.

    ahead[k]/scale is what the later ones earn from k units.
    """
    units, buyers, offers, *_ = certificate
    scale = math.lcm(*(price.denominator for _, price in offers))
    ahead = [0] * (min(units, len(offers)) + 1)
    for buyer, price in reversed(offers):
        chance = sum((p for value, p in buyers[buyer] if value >= price), Fraction(0))
        yes, no = chance.numerator, chance.denominator - chance.numerator
        paid = price.numerator * (scale // price.denominator)
        ahead[1:] = [yes * (paid + ahead[k - 1]) + no * ahead[k] for k in range(1, len(ahead))]
        scale *= chance.denominator
    return Fraction(ahead[-1], scale)


def lagrangian(certificate: Certificate) -> Fraction:
    """Returns L(τ)."""
    total = certificate.units * certificate.tau
    for rows in certificate.buyers:
        accepts = best = Fraction(0)
        for value, chance in sorted(rows, reverse=True):
            accepts += chance
            best = max(best, (value - certificate.tau) * accepts)
        total += best
    return total


def refuse_if_too_large(certificate: Certificate, most_cells: int = MOST_CELLS) -> None:
    """Raises BadCertificate, before any long sum is made."""
    units, buyers, offers, *_ = certificate
    values = {number.denominator for rows in buyers for number, _ in rows}
    groups = [values | {price.denominator for _, price in offers}]
    groups += [{chance.denominator for _, chance in rows} for rows in buyers]
    digits, cells = 0.0, len(offers) * min(units, len(offers))
    for group in groups:
        common = 1
        for denominator in group:
            if digits + math.log10(common := math.lcm(common, denominator)) > MOST_DIGITS:
                raise BadCertificate(f"its denominators have over {MOST_DIGITS:,} digits in all")
        digits += math.log10(common)
    if cells > most_cells or cells * digits > MOST_CELLS_TIMES_DIGITS:
        raise BadCertificate(
            f"it has {cells:,} offers × units, with {digits:,.0f} digits of denominators; at most "
            f"{most_cells:,} are checked, and {MOST_CELLS_TIMES_DIGITS:,} times those digits"
        )
