"""Usage: sample.py STEP FILE...

Prints the conformance cases of one pattern in every STEP. Building a pattern is what takes time.
"""
import json
import sys

# These ask for the refusal of a group in a look-ahead and of an unbounded look-behind, and the
# interface now has both.
OUTDATED: set[str] = {"errors:8", "errors:9"}


def main(step: int, paths: list[str]) -> None:
    numbers: dict[str, int] = {}
    for path in paths:
        with open(path, "rb") as lines:
            for line in filter(bytes.strip, lines):
                case = json.loads(line)
                is_taken = numbers.setdefault(case["pattern"], len(numbers)) % step == 0
                if is_taken and case["id"] not in OUTDATED:
                    sys.stdout.buffer.write(line.rstrip(b"\n") + b"\n")


main(int(sys.argv[1]), sys.argv[2:])
