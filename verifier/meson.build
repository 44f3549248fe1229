# Nothing here may refer to lib/: tests/verifier/test_independence.py checks it.
cadical_dep = cpp.find_library('cadical', has_headers: ['cadical.hpp'])
verifier_include = include_directories('include')
verifier_exports = meson.current_source_dir() / 'exports.map'

verifier_lib = both_libraries(
  'boolmatch-verifier',
  files(
    'src/bulk.cpp',
    'src/check.cpp',
    'src/classification.cpp',
    'src/counting.cpp',
    'src/formula.cpp',
    'src/json.cpp',
    'src/miter.cpp',
    'src/output_file.cpp',
    'src/parallel.cpp',
    'src/record.cpp',
    'src/search.cpp',
    'src/side.cpp',
    'src/smallest_form.cpp',
    'src/table.cpp',
  ),
  include_directories: verifier_include,
  dependencies: [cadical_dep, threads_dep],
  gnu_symbol_visibility: 'inlineshidden',
  # Visibility alone would still export CaDiCaL and instances of standard templates.
  link_args: cpp.get_supported_link_arguments('-Wl,--version-script=' + verifier_exports),
  link_depends: verifier_exports,
  version: meson.project_version(),
  build_by_default: not embedded,
  install: not embedded,
)
if not embedded
  install_headers('include/boolmatch/verifier.hpp', subdir: 'boolmatch')
endif
packages += {
  'boolmatch-verifier': {
    'library': verifier_lib,
    'description': 'Independent SAT verifier of Boolean matching results',
    'cmake_target': 'boolmatch::verifier',
    'static_needs': ['cadical'],
  },
}

verifier_dep = declare_dependency(
  include_directories: verifier_include,
  link_with: verifier_lib.get_static_lib(),
  link_args: cpp.get_supported_link_arguments('-Wl,--exclude-libs,libcadical.a'),
  dependencies: [cadical_dep, threads_dep],
)
meson.override_dependency('boolmatch-verifier', verifier_dep)
