module_sources = files('solver.cpp')
