"""Headers as Clang reads them, so that macros are expanded and comments and layout do not count."""
from __future__ import annotations

import json
import re
from typing import Any, Iterator

from support.programs import run

Node = dict[str, Any]


def parse(*arguments: object) -> list[Node]:
    """One tree for the whole file or, with a filter, one for each declaration that passes it."""
    text = run("clang", "-fsyntax-only", "-Xclang", "-ast-dump=json", *arguments)
    return [json.loads(tree) for tree in re.split(r"^(?={)", text, flags=re.MULTILINE)[1:]]


def children(node: Node, kind: str) -> list[Node]:
    return [child for child in node.get("inner", []) if child.get("kind") == kind]


def type_of(node: Node) -> str:
    return str(node["type"]["qualType"])


def _given_value(node: Node) -> Iterator[int]:
    if node.get("kind") == "ConstantExpr":
        yield int(node["value"])
    for child in node.get("inner", []):
        yield from _given_value(child)


def enumerators(enumeration: Node) -> Iterator[str]:
    value = -1
    for constant in children(enumeration, "EnumConstantDecl"):
        value = next(_given_value(constant), value + 1)
        yield f"enum {enumeration.get('name', '(unnamed)')} has {constant['name']} = {value}"
