#!/usr/bin/env python3
"""Run each test_* function of tests/test_*.py, or those whose name contains an argument."""

import importlib
import os
import sys
import traceback
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def collect():
    for path in sorted(Path(__file__).parent.glob("test_*.py")):
        for name, function in vars(importlib.import_module(path.stem)).items():
            if name.startswith("test_"):
                for case, arguments in getattr(function, "cases", {"": ()}).items():
                    yield f"{path.stem}.{name} {case}".strip(), (function, arguments)


TESTS = dict(collect())


def failure(name):
    function, arguments = TESTS[name]
    try:
        function(*arguments)
    except Exception:
        return f"FAILED {name}\n{traceback.format_exc()}"
    return None


def main():
    names = [name for name in TESTS if not sys.argv[1:] or any(word in name for word in sys.argv[1:])]
    failed = 0
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        for report in filter(None, pool.map(failure, names)):
            print(report, flush=True)
            failed += 1
    print(f"{len(names) - failed} passed, {failed} failed")
    return int(failed > 0 or not names)


if __name__ == "__main__":
    sys.exit(main())
