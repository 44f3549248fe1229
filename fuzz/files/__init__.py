"""The parts of fuzz_files.py. They share no code with the programs that they judge."""
