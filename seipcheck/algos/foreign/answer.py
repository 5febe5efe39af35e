"""What came back from another process, made into a run."""

from typing import NamedTuple

from seipcheck._core.deadline import Deadline, OutOfTime
from seipcheck.algos.run import Run, Settings
from seipcheck.instance import Instance

LONGEST_QUOTE = 300


class Answer(NamedTuple):
    """A failure or remark starts with its kind and a colon."""

    cover: tuple[int, ...] | None = None
    failure: str | None = None
    remarks: tuple[str, ...] = ()
    seconds: float = 0.0

    def as_run(self, instance: Instance) -> Run:
        if self.cover is None:
            return Run(stop="failed", failure=self.failure, remarks=self.remarks, seconds=self.seconds)
        return Run(cover=self.cover, cost=instance.cost(self.cover), remarks=self.remarks, seconds=self.seconds)


def call_deadline(settings: Settings, deadline: Deadline) -> Deadline:
    return deadline if settings.call_timeout is None else deadline.share(1, settings.call_timeout)


def no_answer(settings: Settings, deadline: Deadline) -> Answer:
    """Only a limit on the call itself makes silence a finding; the audit's own limit does not."""
    if settings.call_timeout is None or deadline.passed:
        raise OutOfTime
    return Answer(failure=f"hangs: no answer within {settings.call_timeout:g} s (--call-timeout)")


def printed(text: str) -> tuple[str, ...]:
    return (f"prints: {text.strip()[:LONGEST_QUOTE]}",) if text.strip() else ()
