module_sources = files('kernels.cpp')
