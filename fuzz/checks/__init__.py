"""The parts of fuzz_checks.py. They share no code with the programs that they judge."""
