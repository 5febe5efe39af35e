"""The pytest plugin. Every pytest run loads it, so it imports nothing heavy."""

from collections.abc import Generator
from typing import Any

import pytest

from seipcheck.testing.session import CURRENT, EFFORTS, Session

_SETTINGS = {
    "effort": ("quick", "Instances that each assert_bound tries: quick (2,000), long (100,000) or a number."),
    "seed": ("0", "Seed of each hunt."),
    "report": (".seipcheck", "Folder for counterexamples, which are replayed first in later runs."),
}
_SESSION = pytest.StashKey[Session]()
_PROPERTY = "seipcheck"


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("seipcheck", "approximation bounds")
    for name, (default, text) in _SETTINGS.items():
        group.addoption(f"--seipcheck-{name}", metavar=name.upper(), help=f"{text} Default: {default}")
        parser.addini(f"seipcheck_{name}", text, default=default)


def _from_ini(config: pytest.Config, name: str) -> str:
    """In `[tool.pytest]`, pytest 9 holds a value to the one type that its key is registered with."""
    try:
        return str(config.getini(name))
    except (TypeError, pytest.UsageError):
        config._parser.addini(name, _SETTINGS[name.partition("_")[2]][1], type="int")
        return str(config.getini(name))


def pytest_configure(config: pytest.Config) -> None:
    effort, seed, report = (
        config.getoption(f"seipcheck_{n}") or _from_ini(config, f"seipcheck_{n}") for n in _SETTINGS
    )
    tries = EFFORTS.get(effort) or (int(effort) if effort.isdecimal() else 0)
    if not tries:
        raise pytest.UsageError(f"--seipcheck-effort takes quick, long or a positive number, not {effort!r}")
    if not seed.isdecimal():
        raise pytest.UsageError(f"--seipcheck-seed takes a whole number, not {seed!r}")
    base = config.invocation_params.dir if config.getoption("seipcheck_report") else config.rootpath
    config.stash[_SESSION] = Session(tries, int(seed), base / report)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Item) -> Generator[None, Any, Any]:
    def summarise(line: str) -> None:
        item.user_properties.append((_PROPERTY, line))  # these reach the summary from xdist's workers too

    token = CURRENT.set(item.config.stash[_SESSION]._replace(test_id=item.nodeid, summarise=summarise))
    try:
        return (yield)
    finally:
        CURRENT.reset(token)


def pytest_terminal_summary(terminalreporter: Any) -> None:
    lines = sorted(
        f"{report.nodeid}: {value}"
        for reports in terminalreporter.stats.values()
        for report in reports
        if getattr(report, "when", None) == "call"
        for name, value in getattr(report, "user_properties", ())
        if name == _PROPERTY
    )
    if lines:
        terminalreporter.section("seipcheck: tightest ratios")
        for line in lines:
            terminalreporter.line(line)
