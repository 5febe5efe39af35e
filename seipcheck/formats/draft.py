"""What a reader of numbered sets and elements has found, before it is checked to have a cover."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from seipcheck._core.arrays import Rows
from seipcheck._core.errors import InputError
from seipcheck.instance import Instance, Scaled, UncoveredElement


@dataclass(frozen=True)
class Draft:
    n_elements: int
    rows: Rows
    scaled: Scaled | None = None
    first_element: int = 1
    line_of_element: Callable[[int], int] | None = None

    def instance(self) -> Instance:
        try:
            return Instance._packed(self.n_elements, self.rows, self.scaled)
        except UncoveredElement as error:
            place = f"line {self.line_of_element(error.index)}: " if self.line_of_element else ""
            raise InputError(place + error.message(str(error.index + self.first_element))) from None

    def means_the_same(self, other: "Draft") -> bool:
        if self.n_elements != other.n_elements or not all(map(np.array_equal, self.rows.tidy(), other.rows.tidy())):
            return False
        return self.instance() == other.instance()
