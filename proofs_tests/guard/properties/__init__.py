"""Each takes a market to a margin, or to a failure. Those of kspm itself are in regression/."""
