from typing import TypeAlias

#: The bytes of each file that a request has read, and the canonical form of each path.
Copies: TypeAlias = tuple[dict[str, bytes], dict[str, str]]

VERSION: str

def answer(
    request: str, stdin: bytes, files: Copies | None = None
) -> tuple[bytes, int, list[str]]: ...
def answer_all(requests: list[str], stdin: bytes) -> list[tuple[bytes, int, list[str]]]: ...
def copy_files(request: str, stdin: bytes) -> tuple[Copies, int, list[str]]: ...

class Lines:
    process: int
    def __init__(self, request: str) -> None: ...
    def next(self) -> tuple[str | None, int, list[str]]: ...
