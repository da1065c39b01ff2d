"""The plugin's proxies, as its XML declares them."""
from __future__ import annotations

from xml.etree import ElementTree

from support.plugin import BUILD, ROOT


def proxies() -> list[ElementTree.Element]:
    paths = [*(BUILD / "Plugin").glob("Meshless*.xml"), *ROOT.glob("Plugin/MeshlessModel*.xml")]
    return [proxy for path in sorted(paths) for proxy in ElementTree.parse(path).iter()
            if proxy.tag in ("SourceProxy", "MeshlessSourceProxy", "WriterProxy")]


def properties_of(proxy: ElementTree.Element) -> list[ElementTree.Element]:
    return [child for child in proxy if child.tag.endswith("Property")
            and not child.get("information_only") and not child.get("is_internal")]


def in_menu() -> list[ElementTree.Element]:
    return [proxy for proxy in proxies() if proxy.find("Hints/ShowInMenu[@category='Meshless']") is not None]
