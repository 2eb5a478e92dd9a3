"""The messages between the server and its workers: some JSON, and then some bytes."""

import json
import struct
from collections.abc import Callable
from dataclasses import dataclass, field

#: Opens a message, and gives the lengths of its JSON and of its bytes.
HEAD = struct.Struct(">II")


@dataclass(frozen=True)
class Task:
    """What a worker is asked to do."""

    #: A name in `tasks.TASKS`, or "cancel".
    name: str
    #: As they came in the address.
    query: list[tuple[str, str]] = field(default_factory=list)
    #: The uploads that the query names, by their ids.
    files: dict[str, bytes] = field(default_factory=dict)

    def packed(self) -> bytes:
        sizes = [(key, len(data)) for key, data in self.files.items()]
        return _packed([self.name, self.query, sizes], b"".join(self.files.values()))

    @staticmethod
    def unpacked(text: bytes, data: bytes) -> "Task":
        name, query, sizes = json.loads(text)
        files, start = {}, 0
        for key, size in sizes:
            files[key], start = data[start : start + size], start + size
        return Task(name, [(key, value) for key, value in query], files)


@dataclass(frozen=True)
class Reply:
    body: bytes
    #: As in HTTP, or 0 for an update ahead of the answer.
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
        return _packed([self.status, self.media_type, self.name, self.bloated], self.body)

    @staticmethod
    def unpacked(text: bytes, data: bytes) -> "Reply":
        return Reply(data, *json.loads(text))


#: Sends an update ahead of the answer.
Notify = Callable[[Reply], None]


def _packed(fields: object, data: bytes) -> bytes:
    text = json.dumps(fields).encode()
    return HEAD.pack(len(text), len(data)) + text + data
