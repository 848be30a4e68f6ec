#!/usr/bin/env python3
"""Checks that what a release stored still opens, and that a program written against it still runs.

RELEASE is a folder with its queues (sqlite/, postgres.sql), their jobs.json, batch/ and client/main.rs. All work is
on copies. The part `postgres` makes a database on the server at RELOWL_TEST_DATABASE_URL.
"""

import argparse
import contextlib
import csv
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).resolve().parent.parent
LOCAL = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass
class Setting:
    relowl: Path
    release: Path
    work: Path


@contextlib.contextmanager
def serving(setting: Setting, store: list[str], workers: int, tokens: str | None) -> Iterator[str]:
    environment = {name: value for name, value in os.environ.items() if name != "RELOWL_TOKENS"}
    if tokens:
        environment["RELOWL_TOKENS"] = tokens
    options = ["--listen", "127.0.0.1:0", "--retention", "36500d", "--workers", str(workers), *store]
    log = setting.work / "log"
    with log.open("w") as sink:
        server = subprocess.Popen([setting.relowl, "serve", *options], stderr=sink, env=environment)
    try:
        while not (url := re.search(r"http://127\.0\.0\.1:\d+(?=\D)", log.read_text())):
            assert server.poll() is None, log.read_text()
            time.sleep(0.05)
        yield url[0]
    finally:
        server.terminate()
        server.wait()


def call(
    url: str, job: dict[str, Any], headers: dict[str, str] | None = None, body: bytes | None = None
) -> Any:
    authorisation = {"Authorization": f"Bearer {job['token']}"} if "token" in job else {}
    with LOCAL.open(
        urllib.request.Request(url, body, authorisation | (headers or {})), timeout=120
    ) as answer:
        return json.load(answer)


def ending(job: dict[str, Any]) -> dict[str, Any]:
    result: dict[str, Any] = job.get("result", {})
    return result | {
        "status": job["status"],
        "error_status": job.get("error", {}).get("status"),
        "justification_lengths": [len(steps) for steps in result.get("justifications", [])],
    }


def check_queue(setting: Setting, kind: str, store: list[str]) -> None:
    recorded = json.loads((setting.release / "jobs.json").read_text())
    jobs = recorded[kind]
    for tokens in (None, recorded["relowl_tokens"]):
        with serving(setting, store, 0, tokens) as url:
            for job in (job for job in jobs if ("token" in job) == bool(tokens)):
                now = call(f"{url}/jobs/{job['id']}", job)
                assert now == job["get"], (job["what"], now)
                if repeat := job.get("repeat"):
                    headers = {"Idempotency-Key": repeat["idempotency_key"], "Prefer": "respond-async"}
                    again = call(
                        f"{url}/consistency?{repeat['query']}", job, headers, repeat["body"].encode()
                    )
                    assert again["id"] == job["id"], (job["what"], again)
    with serving(setting, store, 1, None) as url:
        for job in (job for job in jobs if "must_end_as" in job):
            end = ending(call(f"{url}/jobs/{job['id']}?wait=60", job))
            assert {name: end.get(name) for name in job["must_end_as"]} == job["must_end_as"], (
                job["what"],
                end,
            )


def check_sqlite(setting: Setting) -> None:
    data = shutil.copytree(setting.release / "sqlite", setting.work / "sqlite", copy_function=shutil.copyfile)
    check_queue(setting, "sqlite", ["--data-dir", str(data)])


def check_postgres(setting: Setting) -> None:
    server = os.environ["RELOWL_TEST_DATABASE_URL"]
    name = f"released_{setting.release.name}"
    database = f"{server.rsplit('/', 1)[0]}/{name}"
    psql = ["psql", "--quiet", "--set=ON_ERROR_STOP=1", f"--output={os.devnull}"]
    subprocess.run(
        [*psql, "--command", f"CREATE DATABASE \"{name}\" ENCODING 'UTF8' TEMPLATE template0", server],
        check=True,
    )
    subprocess.run([*psql, "--file", str(setting.release / "postgres.sql"), database], check=True)
    check_queue(
        setting, "postgres", ["--data-dir", str(setting.work / "postgres"), "--database-url", database]
    )


def rows(results: Path, text: str) -> list[dict[str, Any]]:
    lines = text.splitlines()
    return list(csv.DictReader(lines)) if results.suffix == ".csv" else [json.loads(line) for line in lines]


def check_batch(setting: Setting) -> None:
    folder = shutil.copytree(setting.release / "batch", setting.work / "batch", copy_function=shutil.copyfile)
    for results in sorted(folder.glob("results.*")):
        whole = rows(results, results.read_text().rsplit("\n", 1)[0])
        options = ["--coherence", "--output", results.name, "--resume", "--expect", "expected.csv"]
        subprocess.run([setting.relowl, "batch", "corpus", *options], cwd=folder, check=True)
        now = rows(results, results.read_text())
        assert len(now) == sum(path.is_file() for path in (folder / "corpus").rglob("*")), now
        for old in whole:
            assert any(old.items() <= row.items() for row in now), (old, now)


def check_client(setting: Setting) -> None:
    """Links it to the libraries of the workspace's own build, so that nothing else is compiled."""
    build = ["cargo", "build", "--quiet", "--workspace", "--message-format=json"]
    messages = subprocess.run(build, cwd=PROJECT, check=True, stdout=subprocess.PIPE, text=True).stdout
    options = []
    for message in map(json.loads, messages.splitlines()):
        options += [f"-L{path}" for path in message.get("linked_paths", [])]
        for library in (Path(name) for name in message.get("filenames", []) if name.endswith(".rlib")):
            if message["target"]["name"].startswith("relowl"):
                options += [f"--extern={message['target']['name']}={library}"]
            else:
                options += [f"-Ldependency={library.parent}"]
    source, client = setting.release / "client" / "main.rs", setting.work / "client"
    subprocess.run(
        ["rustc", "--edition=2024", *dict.fromkeys(options), "-o", client, source], cwd=PROJECT, check=True
    )
    subprocess.run([client], check=True)


PARTS = {"sqlite": check_sqlite, "postgres": check_postgres, "batch": check_batch, "client": check_client}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("relowl", type=Path)
    parser.add_argument("release", type=Path, metavar="RELEASE")
    parser.add_argument("parts", nargs="+", choices=PARTS)
    args = parser.parse_args()
    for part in args.parts:
        with tempfile.TemporaryDirectory() as work:
            PARTS[part](Setting(args.relowl.resolve(), args.release.resolve(), Path(work)))
        print(f"{args.release.name}: {part} works")


if __name__ == "__main__":
    main()
