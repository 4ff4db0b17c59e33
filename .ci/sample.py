"""Usage: sample.py STEP FILE...

Prints the conformance cases of one pattern in every STEP. Building a pattern is what takes time.
"""
import json
import sys


def main(step: int, paths: list[str]) -> None:
    numbers: dict[str, int] = {}
    for path in paths:
        with open(path, "rb") as lines:
            for line in filter(bytes.strip, lines):
                if numbers.setdefault(json.loads(line)["pattern"], len(numbers)) % step == 0:
                    sys.stdout.buffer.write(line.rstrip(b"\n") + b"\n")


main(int(sys.argv[1]), sys.argv[2:])
