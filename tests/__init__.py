"""Everything but the proof: the API, the command, the harness, benchmarks and mutation."""
