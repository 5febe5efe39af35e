"""seipcheck's own JSON form of an instance."""

import json
from collections.abc import Hashable
from typing import Any

from seipcheck._core.errors import InputError, LimitError, quoted
from seipcheck._core.rationals import exact_text
from seipcheck.instance import Instance, checked_names

_FIELDS = ("sets", "weights", "elements", "set_names", "element_names", "name", "comment")
_RECORD_FIELDS = {"elements", "name", "set", "id", "weight", "cost"}


class _Written(str):
    """A JSON number with a point or an exponent, kept as written: it may be a weight or a name."""


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"the key {quoted(key)} appears twice")
        result[key] = value
    return result


def load_json(text: str) -> Any:
    try:
        return json.loads(text, parse_float=_Written, parse_constant=_Written, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise LimitError("the JSON is nested too deeply") from None
    except InputError:
        raise
    except ValueError:
        raise LimitError("a number in the JSON is above the limit of 1,000 digits") from None


def parse_json(text: str, lines: bool) -> tuple[Instance, str]:
    """Our own form, a list of sets, a mapping from names to sets, or a set on each line."""
    numbered = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines and not (len(numbered) > 1 and _is_whole(numbered[0][1])):
        data = load_json(text)
        lone_record = isinstance(data, dict) and "sets" not in data and isinstance(data.get("elements"), list)
        if not (lone_record and set(data) <= _RECORD_FIELDS and len(data) > 1):
            return from_json(data), "json"
    records = []
    for number, line in numbered:
        try:
            records.append(load_json(line))
        except InputError as error:
            raise type(error)(
                f"line {number}{str(error).removeprefix('line 1') if ',' in str(error) else f': {error}'}"
            ) from None
    return from_json(records), "jsonl"


def _is_whole(line: str) -> bool:
    try:
        load_json(line)
    except InputError:
        return False
    return True


def _from_records(records: list[tuple[Any, Any]]) -> dict[str, Any]:
    """Each set is a list of elements, or an object with "elements" and perhaps a name and a weight."""
    names, sets, weights = [], [], []
    for position, (name, record) in enumerate(records):
        fields = (
            {key.casefold(): value for key, value in record.items()}
            if isinstance(record, dict)
            else {"elements": record}
        )
        if isinstance(fields.get("set"), list) and "elements" not in fields:
            fields["elements"] = fields.pop("set")
        shown = quoted(position if name is None else name)
        if not isinstance(fields.get("elements"), list):
            raise InputError(f'set {shown} must be a list, or an object with a list of "elements"')
        if (strangers := fields.keys() - _RECORD_FIELDS) and not fields.keys() & {"weight", "cost"}:
            # It may be the weight under another name, which must not pass as a unit weight.
            raise InputError(f'set {shown} has the unknown field {quoted(min(strangers))}, and no "weight"')
        names.append(next((fields[key] for key in ("name", "set", "id") if key in fields), name))
        sets.append(fields["elements"])
        weights.append(fields.get("weight", fields.get("cost")))
    if None in names and any(name is not None for name in names):
        raise InputError(f"set {names.index(None)} has no name, but others have")
    data = {"sets": sets, "set_names": names, "weights": weights}
    return {key: values for key, values in data.items() if key == "sets" or any(v is not None for v in values)}


def from_json(data: Any) -> Instance:
    """An instance, or the instance of a report."""
    if isinstance(data, dict) and "schema" in data and isinstance(data.get("instance"), dict):
        data = data["instance"]
    if isinstance(data, dict) and "sets" not in data and data.keys() & {"weights", "costs", "universe", "subsets"}:
        raise InputError('an object with weights or a universe must list its sets under "sets"')
    if isinstance(data, list) or (isinstance(data, dict) and "sets" not in data):
        data = _from_records(list(data.items()) if isinstance(data, dict) else [(None, record) for record in data])
    if not isinstance(data, dict):
        raise InputError('expected an object with "sets", such as {"sets": [["a", "b"], ["b", "c"]]}')
    if strangers := [key for key in data if key not in _FIELDS]:
        # A misspelt "weights" must not pass as unit weights.
        raise InputError(f"unknown field {quoted(strangers[0])}; the fields are {', '.join(_FIELDS)}")
    sets = data["sets"]
    for key, members in sets.items() if isinstance(sets, dict) else enumerate(sets if isinstance(sets, list) else ()):
        if isinstance(members, list) and not set(map(type, members)) <= {int, str, _Written}:
            wrong = next(label for label in members if type(label) not in (int, str, _Written))
            raise InputError(f"set {quoted(key)} holds {json.dumps(wrong)[:40]}; an element is a string or a number")
    instance = Instance(sets, data.get("weights"), elements=data.get("elements"), set_names=data.get("set_names"))
    if (names := data.get("element_names")) is None:
        return instance
    return Instance._packed(
        instance.n_elements,
        instance._rows,
        instance._scaled,
        instance.set_names,
        checked_names(names, instance.n_elements, "element name"),
    )


def to_json(instance: Instance) -> dict[str, Any]:
    units = instance._scaled.units.tolist()
    texts = {count: exact_text(count * instance._scaled.unit) for count in set(units)}
    data = {"elements": instance.n_elements, "sets": instance._rows.lists(), "weights": [texts[u] for u in units]}
    for field, names in ("set_names", instance.set_names), ("element_names", instance.element_names):
        if names is not None:
            data[field] = [_json_name(name) for name in names]
    return data


def _json_name(name: Hashable) -> int | str:
    return name if type(name) is int else str(name)
