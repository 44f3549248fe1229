module_sources = files('encoder.cpp', 'solver.cpp')
