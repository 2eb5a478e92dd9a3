"""The address at which others reach the page, through a proxy or a container's port."""

import re
from dataclasses import dataclass
from urllib.parse import unquote, urlsplit

from ..diagnostics import Refusal

_PORTS = {"http": 80, "https": 443}


@dataclass(frozen=True)
class PublicUrl:
    name: str
    #: As a browser writes it.
    origin: str
    #: Empty, or with a slash before it and none after.
    path: str

    def __str__(self) -> str:
        return f"{self.origin}{self.path}/"

    @staticmethod
    def read(text: str) -> "PublicUrl":
        try:
            parts = urlsplit(text.strip())
            name, port = (parts.hostname or "").encode("idna").decode(), parts.port
            plain = re.fullmatch(r"[\w.:-]+", name) and not re.search(r"[@?#{}]", unquote(text))
        except ValueError:
            plain = False
        if not plain or parts.scheme not in _PORTS:
            raise Refusal(
                "bad-public-url",
                None,
                "{--public-url} {given}: give the page's address as visitors will type it, like "
                "https://example.org/tiles/.",
                given=repr(text),
            )
        host = f"[{name}]" if ":" in name else name
        host += "" if port in (None, _PORTS[parts.scheme]) else f":{port}"
        return PublicUrl(name, f"{parts.scheme}://{host}", unquote(parts.path).rstrip("/"))
