"""The trusted checker: the standard library only, no solver, and no code of the rest of seipcheck.

Its imports are relative, so that this folder also works when it is copied elsewhere with `verify.py`.
docs/checker.md says which files a reader needs for which report.
"""
