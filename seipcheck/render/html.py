"""Pages from templates. Everything is escaped unless a template marks it as a plot of ours."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from seipcheck._core.rationals import exact_text, readable_text, rounded_text
from seipcheck._core.text import printable
from seipcheck.render import phrases


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("seipcheck.render"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "exact": exact_text,
        "readable": readable_text,
        "printable": printable,
        "rounded": rounded_text,
    }
    environment.globals["phrases"] = phrases
    return environment


def page(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values) + "\n"
