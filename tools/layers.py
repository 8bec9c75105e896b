#!/usr/bin/env python3
"""Check that includes point one way, so that the checker shares nothing with the search."""

import re
import sys
from pathlib import Path
from typing import Iterator

MAY_INCLUDE = {
    "base": {"base"},
    "lexer": {"lexer"},
    "parser": {"parser", "lexer", "base"},
    "theories": {"theories", "base"},
    "core": {"core", "theories", "parser", "base"},
    "checker": {"checker", "parser", "lexer", "base"},
}


def violations(root: Path) -> Iterator[str]:
    for layer, allowed in MAY_INCLUDE.items():
        for path in sorted((root / layer).rglob("*.[chly]")):
            for number, line in enumerate(path.read_text().splitlines(), 1):
                found = re.match(r'\s*#\s*include\s*(?:"(.*)"|<(.*)>)', line)
                if not found:
                    continue
                parts = (found[1] or found[2]).split("/")
                is_ours = found[1] or parts[0] in MAY_INCLUDE
                if ".." in parts or (is_ours and parts[0] not in allowed):
                    yield f"{path.relative_to(root)}:{number}: {layer} may not include {'/'.join(parts)}"


if __name__ == "__main__":
    faults = list(violations(Path(sys.argv[1] if len(sys.argv) > 1 else ".")))
    sys.exit("\n".join(faults) or None)
