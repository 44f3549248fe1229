#!/usr/bin/python3
"""Fuzz `boolmatch check`.

Each trial writes a small chip and a revision of it, compares the verdict with a search of all
their states, and verifies the record. Icarus Verilog checks the simulator behind that search.
Exits with 1 on a fault, and with 2 if a program is missing.
"""
import sys

from checks.trial import Trial
from files.driver import main

if __name__ == "__main__":
    sys.exit(main(__doc__, Trial, trials=300))
