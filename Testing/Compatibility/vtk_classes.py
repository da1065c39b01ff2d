"""What a C++ program can rely on in each installed VTK class, one fact to a line."""
from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Iterator

from Compatibility.syntax import Node, children, enumerators, parse, type_of

Members = dict[str, set[str]]  # the facts about each name that a class declares


def _method(node: Node) -> Iterator[str]:
    prefix = "static " * (node.get("storageClass") == "static") + "virtual " * node.get("virtual", False)
    yield f"{prefix}method {node['name']}: {type_of(node)}"
    for number, parameter in enumerate(children(node, "ParmVarDecl"), 1):
        if "init" in parameter:
            yield f"method {node['name']}: {type_of(node)} has a default for argument {number}"


def _members(record: Node) -> Members:
    """A name that is not public has no facts, but still hides that of a base. Overrides count under their base."""
    members: Members = {}
    access = "private"
    for node in record["inner"]:
        access = node["access"] if node["kind"] == "AccessSpecDecl" else access
        is_public = access == "public" and not node.get("explicitlyDeleted")
        if node["kind"] == "EnumDecl":
            members.setdefault(node.get("name", ""), set()).update(enumerators(node) if is_public else [])
        elif node["kind"] == "CXXMethodDecl" and not children(node, "OverrideAttr"):
            members.setdefault(node["name"], set()).update(_method(node) if is_public else [])
    return members


def _records(include: Path, build: Path) -> dict[str, Node]:
    commands = json.loads((build / "compile_commands.json").read_text())
    vtk = {folder for entry in commands if entry["file"].endswith(".cxx")
           for folder in re.findall(r"-isystem (\S+)", entry["command"])}
    headers = sorted(include.glob("meshless/vtk/vtkMeshless*.h"))
    trees = parse("-xc++", "-std=c++17", "-Xclang", "-ast-dump-filter=vtkMeshless", f"-I{include}",
                  *(f"-isystem{folder}" for folder in sorted(vtk)), *(f"-include{path}" for path in headers),
                  "/dev/null")
    return {tree["name"]: tree for tree in trees
            if tree.get("completeDefinition") and tree["name"] in {path.stem for path in headers}}


def facts(include: Path, build: Path) -> set[str]:
    """A class has the members that it inherits from other Meshless classes too, so they can move into a base."""
    records = _records(include, build)

    def bases(name: str) -> list[str]:
        direct = [type_of(base) for base in records.get(name, {}).get("bases", []) if base["access"] == "public"]
        return direct + [further for base in direct for further in bases(base)]

    found = set()
    for name in records:
        visible: Members = {}
        for owner in reversed([name, *bases(name)]):
            visible.update(_members(records[owner]) if owner in records else {})
        found |= {f"{name}: {fact}" for fact in {f"is a {base}" for base in bases(name)}.union(*visible.values())}
    return found


def _inherited(stored: set[str]) -> set[str]:
    """What follows for each class from the facts about its bases."""
    pairs = [line.split(": ", 1) for line in stored]
    bases = [(name, fact.removeprefix("is a ")) for name, fact in pairs if fact.startswith("is a ")]
    return {f"{name}: {fact}" for name, base in bases for owner, fact in pairs
            if owner == base and not fact.startswith("is a ") and f"{base} *" not in fact}


def shorten(found: set[str]) -> set[str]:
    return found - _inherited(found)


def expand(stored: set[str]) -> set[str]:
    return stored | _inherited(stored)
