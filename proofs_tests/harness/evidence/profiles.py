"""Hypothesis profiles. Each sets every option that CI=true would otherwise change."""

import importlib

from hypothesis import HealthCheck, Phase, settings

DEFAULT_EXAMPLES = 100
DEEP_FACTOR = 25
MUTATION_EXAMPLES = 20


def register_profiles() -> None:
    default = settings(
        max_examples=DEFAULT_EXAMPLES,
        derandomize=True,
        database=None,
        deadline=None,  # time limits are flaky under xdist
        suppress_health_check=[HealthCheck.too_slow],
        report_multiple_bugs=False,
        print_blob=False,
        phases=[Phase.explicit, Phase.generate, Phase.shrink],
    )
    settings.register_profile("default", default)
    examples = DEFAULT_EXAMPLES * DEEP_FACTOR
    settings.register_profile("deep", default, max_examples=examples, derandomize=False)
    # Mutation testing runs the checks a thousand times, and only asks whether one fails.
    unshrunk = [Phase.explicit, Phase.generate]
    settings.register_profile("mutation", default, max_examples=MUTATION_EXAMPLES, phases=unshrunk)
    settings.load_profile("default")


def draw_the_same_whatever_is_loaded() -> bool:
    """Stops Hypothesis from drawing constants that it finds in the loaded modules, and returns
    whether that worked. It has no setting for this, and a test would meet other inputs alone than
    in a full run."""
    try:
        names = vars(importlib.import_module("hypothesis.internal.conjecture.providers"))
    except ImportError:
        return False
    is_there = "is_local_module_file" in names
    if is_there:
        names["is_local_module_file"] = lambda path: False
    return is_there


def part_of_the_examples(part: float) -> settings:
    """Returns settings with fewer examples, for a property that makes many calls in each."""
    return settings(max_examples=max(1, int(settings().max_examples * part)))
