"""The time from an edit in an editor to the language server's diagnostics."""

import json
import subprocess
import time
from pathlib import Path
from typing import IO, Any


def seconds_to_diagnostics(binary: Path, path: Path, edits: int) -> list[float]:
    """Opens a file, and then types a blank at the end of its second line, again and again."""
    document, text = {"uri": path.as_uri()}, path.read_text()
    place = {"line": 1, "character": len(text.split("\n", 2)[1])}
    change = {"range": {"start": place, "end": place}, "text": " "}
    pipe = subprocess.PIPE
    with subprocess.Popen([binary, "lsp"], stdin=pipe, stdout=pipe) as server:
        assert server.stdin and server.stdout
        requests, answers = server.stdin, server.stdout
        _send(
            requests, "initialize", {"processId": None, "rootUri": None, "capabilities": {}}, id=1
        )
        _receive(answers)
        _send(requests, "initialized", {})
        opened = {**document, "languageId": "", "version": 0, "text": text}
        _send(requests, "textDocument/didOpen", {"textDocument": opened})
        _await_diagnostics(answers)
        times = []
        for version in range(1, edits + 1):
            start = time.perf_counter()
            edit = {"textDocument": {**document, "version": version}, "contentChanges": [change]}
            _send(requests, "textDocument/didChange", edit)
            _await_diagnostics(answers)
            times.append(time.perf_counter() - start)
        server.kill()
    return times


def _send(stream: IO[bytes], method: str, parameters: object, **more: int) -> None:
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters, **more}).encode()
    stream.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    stream.flush()


def _receive(stream: IO[bytes]) -> Any:
    length = int(stream.readline().partition(b":")[2])
    stream.readline()
    return json.loads(stream.read(length))


def _await_diagnostics(stream: IO[bytes]) -> None:
    while _receive(stream).get("method") != "textDocument/publishDiagnostics":
        pass
