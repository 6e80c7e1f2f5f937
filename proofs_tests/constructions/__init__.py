"""The objects that the proof builds, in its own notation."""
