#!/usr/bin/python3
"""Fuzz boolmatch from the files inward.

Each trial writes two named netlists, runs `boolmatch match` on them with locks, compares the answer
with brute force, verifies the record, and simulates the wrapper in Icarus Verilog. Exits with 1 on
a fault, and with 2 if a program is missing.
"""
import sys

from files.driver import main
from files.trial import Trial

if __name__ == "__main__":
    sys.exit(main(__doc__, Trial, trials=600))
