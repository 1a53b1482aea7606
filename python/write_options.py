"""Prints `package/tokam/_options.py`, from the commands of the installed module."""

import json
import keyword
import textwrap
from collections.abc import Iterator
from typing import Any

from tokam import Options, _requests

#: The commands that have a function of their own, and the options that it takes in another way.
FUNCTIONS = {
    "compare": "",
    "cost": "",
    "run": "machine",
    "trace": "machine",
    "nf": "decode",
    "equal": "",
    "reduce": "strategy",
    "type": "system",
    "exec": "input",
    "check": "merge",
    "verify": "",
    "turing": "machine input",
    "sweep": "family members expression terms fit step linear",
    "esc check": "",
    "esc run": "machine",
    "esc trace": "machine",
}

#: The function and the methods of its result choose these.
CHOSEN = {"format", "fragment", "height", "safe_numbers", "time_of"}

#: A function that also takes the options of another command.
BASES = {"sweep": "cost"}

#: The type of an option's value, by the name that its help gives the value.
KINDS = {
    "A..B": "tuple[int, int]",
    "FILE": "str | bytes | PathLike[str]",
    **dict.fromkeys(("NAME", "NAMES", "TERM", "I/N"), "str"),
}

HEADER = '''"""The options of each command. `write_options.py` writes this file."""

from collections.abc import Sequence
from os import PathLike
from typing import Literal

from ._calls import Options
'''


def type_of(option: dict[str, Any]) -> str:
    if option["is_flag"]:
        return "bool"
    if option["values"]:
        one = f"Literal[{', '.join(json.dumps(name) for name, _ in option['values'])}]"
    else:
        one = KINDS.get(option["value_name"], "int | str")
    # A choice among dozens, such as the laws, would not fit a line.
    one = one if len(one) < 60 else "str"
    return f"Sequence[{one}]" if option["is_repeated"] else one


def class_of(command: str) -> str:
    return f"{command.title().replace(' ', '')}Options"


def lines() -> Iterator[str]:
    yield HEADER
    for command, positional in FUNCTIONS.items():
        base = BASES.get(command, "")
        inherited = [option["key"] for option in _requests.OPTIONS.get(base, ())]
        yield f"\nclass {class_of(command)}({class_of(base)}, total=False):"
        for option in _requests.OPTIONS[command]:
            key = option["key"]
            if key in {*Options.__annotations__, *CHOSEN, *inherited, *positional.split()}:
                continue
            yield from (f"    #: {line}" for line in textwrap.wrap(option["help"], 93))
            yield f"    {key}{'_' * keyword.iskeyword(key)}: {type_of(option)}"
        yield ""


if __name__ == "__main__":
    print("\n".join(lines()), end="")
