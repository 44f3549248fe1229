module_sources = files('encoder.cpp')
