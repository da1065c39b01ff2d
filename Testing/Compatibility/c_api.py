"""What a C program can rely on in each header, one fact to a line."""
from __future__ import annotations

import re
import tempfile
from pathlib import Path
from typing import Iterator

from Compatibility.syntax import Node, children, enumerators, parse, type_of
from support.programs import run


def _layout(struct: Node) -> Iterator[str]:
    """With the expressions that only the compiler can evaluate in braces. One line names all members, because a
    new one breaks programs that fill the struct, even if it fits into the padding."""
    name, members = "struct " + struct["name"], children(struct, "FieldDecl")
    yield f"{name} is {{sizeof({name})}} bytes of " + ", ".join(member["name"] for member in members)
    for member in members:
        yield f"{name} has {member['name']} at {{offsetof({name}, {member['name']})}}: {type_of(member)}"


def _declared(header: Path) -> Iterator[str]:
    """With what it includes."""
    for node in parse(f"-I{header.parents[1]}", header)[0]["inner"]:
        name = node.get("name", "")
        if node["kind"] == "EnumDecl":
            yield from (fact for fact in enumerators(node) if " MF_" in fact)
        elif not name.startswith("mf_"):
            continue
        elif node["kind"] == "FunctionDecl":
            # The parameters' names show if two of one type change places.
            parameters = ", ".join(parameter["name"] for parameter in children(node, "ParmVarDecl"))
            yield f"function {name}({parameters}): {type_of(node)}"
        elif node["kind"] == "TypedefDecl":
            yield f"typedef {name}: {type_of(node)}"
        elif node["kind"] == "RecordDecl" and node.get("completeDefinition"):
            yield from _layout(node)


def _included(header: Path) -> set[Path]:
    direct = {header.with_name(name) for name in re.findall(r'#include "meshless/(.*)"', header.read_text())}
    return direct.union(*map(_included, direct))


def _evaluate(expressions: list[str], headers: list[Path]) -> dict[str, str]:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "sizes.c")
        source.write_text("".join(f'#include "{name}"\n' for name in ["stddef.h", "stdio.h", *headers])
                          + "int main(void) {" + "".join(f'printf("%zu ", {text});' for text in expressions) + "}")
        run("cc", f"-I{headers[0].parents[1]}", source, "-o", source.with_suffix(""))
        return dict(zip(expressions, run(source.with_suffix("")).split()))


def facts(include: Path, own_only: bool = False) -> set[str]:
    """A header has the facts of those that it includes too, so a declaration can move into one of them."""
    headers = sorted(include.glob("meshless/*.h"))
    declared = {header: set(_declared(header)) for header in headers}
    found = set()
    for header in headers:
        included = _included(header)
        kept = declared[header].difference(*(declared[other] for other in included if own_only))
        found |= {f"{header.name}: {fact}" for fact in kept | {f"includes {other.name}" for other in included}}
    sizes = _evaluate(sorted(set(re.findall("{(.*?)}", "\n".join(found)))), headers)
    return {fact.format_map(sizes) for fact in found}
