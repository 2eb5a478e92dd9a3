"""The messages between the server and its workers.

A task is pickled. A reply is a line of JSON and then its body, so that a worker, which reads users'
files, can send the server nothing but data.
"""

import json
from dataclasses import dataclass, field
from typing import Protocol

#: The status of a reply that comes ahead of the answer.
UPDATE = 0


@dataclass(frozen=True)
class Task:
    """What a worker is asked to do."""

    #: A name in `tasks.TASKS`, or "cancel".
    name: str
    #: As they came in the address.
    query: list[tuple[str, str]] = field(default_factory=list)
    #: The uploads that the query names, by their ids.
    files: dict[str, bytes] = field(default_factory=dict)


@dataclass(frozen=True)
class Reply:
    body: bytes
    #: As in HTTP, or UPDATE.
    status: int = 200
    media_type: str = "application/json"
    #: The name under which to save it.
    name: str = ""
    #: Whether the worker has used so much memory that it is best replaced.
    bloated: bool = False

    @staticmethod
    def of(status: int = 200, /, **fields: object) -> "Reply":
        """One line of JSON."""
        return Reply(json.dumps(fields, default=str).encode() + b"\n", status)

    def packed(self) -> bytes:
        """The line holds the body's size, and then the other fields in their order."""
        line = json.dumps([len(self.body), self.status, self.media_type, self.name, self.bloated])
        return line.encode() + b"\n" + self.body


class Notify(Protocol):
    def __call__(self, **fields: object) -> None:
        """Send an update ahead of the answer."""
