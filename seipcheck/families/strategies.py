"""The families as Hypothesis strategies."""

from hypothesis import strategies as st

from seipcheck._core.errors import require_whole
from seipcheck.families import sample, select
from seipcheck.instance import Instance


def instances(*families: str, k: int | None = None) -> st.SearchStrategy[Instance]:
    """Small adversarial instances from these families (default: all), with sets of at most k elements."""
    most = 6 if k is None else require_whole("k", k, 1, 60)
    drawn = st.builds(sample, st.sampled_from(select(families)), st.randoms(), st.integers(1, most))
    return drawn.filter(lambda instance: instance.max_set_size <= most)
