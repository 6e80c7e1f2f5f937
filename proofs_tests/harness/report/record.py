"""The steps' results as plain data, for the JSON report."""

from typing import Any

from proofs_tests.harness.report.ledger import StepResult, undermined_by
from proofs_tests.harness.report.verdict import THEOREM, Verdict
from proofs_tests.steps import STEPS, foundations


def as_record(results: list[StepResult], verdict: Verdict) -> dict[str, Any]:
    on_routes = routes(results, verdict)
    records = [
        {
            "id": result.step.id,
            "statement": result.step.statement,
            "verdict": result.step.verdict,
            "depends_on": list(result.step.depends_on),
            "evidence": result.evidence,
            "lemmas": result.lemmas,
            "proved_in_coq": result.is_proved_in_coq,
            "routes": on_routes[result.step.id],
            "status": result.status,
            "gaps": result.gaps,
            "undermines": undermined_by(result),
            "checks": [{**entry, "status": status} for entry, status in result.checks],
        }
        for result in results
    ]
    return {"axioms": verdict.axioms(), "steps": records}


def routes(results: list[StepResult], verdict: Verdict) -> dict[str, list[str]]:
    members = {"text": {THEOREM, *foundations(THEOREM)}, "proved": set(verdict.steps(results))}
    return {step: [name for name in members if step in members[name]] for step in STEPS}
