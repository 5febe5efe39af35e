"""The search for instances that break a claim."""
