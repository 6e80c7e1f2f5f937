"""What a property is asked of: an algorithm in its worker, or kspm in one representation."""
