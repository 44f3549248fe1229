verify_sources = files('main.cpp', 'report.cpp')
