"""The audit of the whole paper."""
