"""Runs, a bracket and claims, made into a report."""
