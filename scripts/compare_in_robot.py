#!/usr/bin/env python3
"""Compares the ROBOT plug-in with ROBOT's own reasoners. Run bindings/java/build first.

    compare_in_robot.py axioms FILE...   what `relowl:reason` and `reason --reasoner hermit` write, with the
                                         default generators and with all of them; `--generators most` leaves
                                         out DisjointClasses, on which HermiT is very slow
    compare_in_robot.py odk FILE...      the time of ODK's reason, relax, reduce chain, beside ELK's

RELOWL names the executable, unless the jar holds one. HermiT's results are kept in --work, and used again.
"""

import argparse
import os
import resource
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

BINDING = Path(__file__).resolve().parent.parent / "bindings" / "java"

ALL = (
    "SubClass EquivalentClass DisjointClasses ClassAssertion PropertyAssertion SubObjectProperty "
    "SubDataProperty EquivalentObjectProperty EquivalentDataProperties InverseObjectProperties "
    "ObjectPropertyCharacteristic DataPropertyCharacteristic ObjectPropertyDomain ObjectPropertyRange"
)
GENERATORS = {"default": "SubClass", "all": ALL, "most": ALL.replace("DisjointClasses ", "")}


@dataclass
class Cost:
    seconds: float
    cpu_seconds: float


def cpu_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def robot(arguments: list[str | Path], timeout: float) -> Cost:
    folder = subprocess.check_output([BINDING / "fetch", "robot"], text=True).strip()
    command: list[str | Path] = [
        "java",
        f"-Drobot.pluginsdir={BINDING / 'target'}",
        "-jar",
        f"{folder}/robot.jar",
    ]
    started, cpu_before = time.monotonic(), cpu_seconds_of_children()
    subprocess.run(command + arguments, check=True, capture_output=True, text=True, timeout=timeout)
    return Cost(time.monotonic() - started, cpu_seconds_of_children() - cpu_before)


def axioms(file: Path) -> set[str]:
    return {line for line in file.read_text().splitlines() if not line.startswith("#")}


def compare_axioms(file: Path, generators: str, args: argparse.Namespace) -> bool:
    theirs, ours = (args.work / f"{file.stem}.{generators}.{name}.ofn" for name in ("hermit", "relowl"))
    flags: list[str | Path] = ["--input", file, "--axiom-generators", GENERATORS[generators], "--output"]
    if not theirs.exists():
        robot(["reason", "--reasoner", "hermit", *flags, theirs], args.timeout)
    cost = robot(["relowl:reason", *flags, ours], args.timeout)
    missing, extra = sorted(axioms(theirs) - axioms(ours)), sorted(axioms(ours) - axioms(theirs))
    print(f"{file.name}, {generators}: {len(missing)} missing, {len(extra)} extra, in {cost.seconds:.1f} s")
    for mark, lines in (("-", missing), ("+", extra)):
        for line in lines[:5]:
            print(f"  {mark} {line}")
    return not missing and not extra


def odk_chain(file: Path, prefix: str, output: Path) -> list[str | Path]:
    reason = (
        f"{prefix}reason --reasoner ELK --equivalent-classes-allowed all --exclude-tautologies structural"
    )
    rest = f"relax --include-subclass-of true {prefix}reduce --reasoner ELK --include-subproperties true"
    return [*reason.split(), "--input", file, *rest.split(), "--output", output]


def compare_time(file: Path, args: argparse.Namespace) -> bool:
    costs: dict[str, list[Cost]] = {"relowl": [], "elk": []}
    for _ in range(args.runs):
        for name, prefix in (("relowl", "relowl:"), ("elk", "")):
            output = args.work / f"{file.stem}.odk.{name}.ofn"
            costs[name].append(robot(odk_chain(file, prefix, output), args.timeout))
    ours, theirs = (statistics.median(cost.seconds for cost in runs) for runs in costs.values())
    our_cpu, their_cpu = (statistics.median(cost.cpu_seconds for cost in runs) for runs in costs.values())
    print(
        f"{file.name}: {ours:.1f} s beside ELK's {theirs:.1f} s, a ratio of {ours / theirs:.2f};",
        f"the JVM's CPU time is {our_cpu:.1f} s beside {their_cpu:.1f} s",
    )
    return ours <= theirs


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("what", choices=["axioms", "odk"])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--generators", nargs="+", choices=GENERATORS, default=["default", "all"])
    parser.add_argument("--work", type=Path, default=Path("target/compare-in-robot"))
    parser.add_argument("--timeout", type=float, default=900, help="seconds for each run")
    parser.add_argument("--runs", type=int, default=3, help="for odk; the median counts")
    args = parser.parse_args()
    os.makedirs(args.work, exist_ok=True)
    outcomes = []
    for file in args.files:
        try:
            if args.what == "odk":
                outcomes.append(compare_time(file, args))
            else:
                outcomes.extend(compare_axioms(file, generators, args) for generators in args.generators)
        except (subprocess.CalledProcessError, subprocess.TimeoutExpired) as failure:
            print(f"{file.name}: {failure}\n{failure.stdout!s}")
            outcomes.append(False)
        sys.stdout.flush()
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
