"""Running times, sampled and exact."""
