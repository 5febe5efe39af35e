"""Re-check seipcheck reports: python verify.py [--strict] REPORT.json ...

Exit 0 if the evidence is sound, whatever the verdicts; 1 if it is not; 2 if a file cannot be read;
and with --strict, 3 if it is sound but something in it rests on trust. Nothing has to be installed:
this file needs only the folder `checker` beside it.
"""

import os
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING or __package__:
    from seipcheck.checker.basics import Unsound
    from seipcheck.checker.command import check, main
else:
    sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))
    from checker.basics import Unsound
    from checker.command import check, main

__all__ = ["Unsound", "check", "main"]

if __name__ == "__main__":
    paths = [word for word in sys.argv[1:] if word != "--strict"]
    wants_help = bool({"-h", "--help"} & set(paths))
    if wants_help or not paths:
        print(__doc__)
        sys.exit(0 if wants_help else 2)
    sys.exit(main(paths, strict="--strict" in sys.argv))
