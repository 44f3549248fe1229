#!/usr/bin/python3
"""Fuzz the invariants and the traces of `boolmatch check`.

Each trial writes a small machine and a recoded, retimed or pruned one, perhaps with a bug, and
compares the verdict with a walk through all their states. Icarus Verilog replays each trace.
Exits with 1 on a fault, and with 2 if a program is missing.
"""
import sys

from checks.machines import MachineTrial
from files.driver import main

if __name__ == "__main__":
    sys.exit(main(__doc__, MachineTrial, trials=150))
