"""Real numbers that a check can rely on: enclosures, exact exp, counting and tolerances."""
