verify_sources = files('files.cpp', 'main.cpp', 'report.cpp')
