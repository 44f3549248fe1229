# pip names its interpreter in a native file. Otherwise this is the one that runs Meson.
python = import('python').find_installation(pure: false)
pybind11_dep = dependency('pybind11', include_type: 'system')

core_sources = files(
  'bridge.cpp',
  'bulk.cpp',
  'checks.cpp',
  'designs.cpp',
  'equivalence.cpp',
  'functions.cpp',
)
core_exports = meson.current_source_dir() / 'exports.map'
python_path = meson.current_build_dir()
subdir('boolmatch')

if not embedded
  executable('bulk-calls', '../../tools/benchmark/bulk_calls.cpp', dependencies: boolmatch_dep)
endif
