# Nothing here may refer to lib/: tests/verifier/test_independence.py checks it.
verifier_needs = [
  cpp.find_library('cadical', has_headers: ['cadical.hpp']),
  json_dep,
  unpacking_deps,
  threads_dep,
]
verifier_include = include_directories('include')
verifier_exports = meson.current_source_dir() / 'exports.map'

verifier_lib = both_libraries(
  'boolmatch-verifier',
  files(
    'src/aig.cpp',
    'src/aiger.cpp',
    'src/arithmetic.cpp',
    'src/bulk.cpp',
    'src/cancellation.cpp',
    'src/cases.cpp',
    'src/check.cpp',
    'src/circuit_miter.cpp',
    'src/circuit_search.cpp',
    'src/classification.cpp',
    'src/counting.cpp',
    'src/dependence.cpp',
    'src/design_record.cpp',
    'src/enumeration.cpp',
  'src/formula.cpp',
    'src/freedom.cpp',
    'src/induction.cpp',
    'src/input.cpp',
    'src/invariant.cpp',
    'src/joint.cpp',
    'src/locked_wiring.cpp',
    'src/miter.cpp',
    'src/multiplexers.cpp',
    'src/optimal.cpp',
    'src/output_file.cpp',
    'src/parallel.cpp',
    'src/pin_colours.cpp',
    'src/plain_claim.cpp',
    'src/points.cpp',
    'src/problem.cpp',
    'src/proposals.cpp',
    'src/prover.cpp',
    'src/record.cpp',
    'src/rules.cpp',
    'src/search.cpp',
    'src/selectors.cpp',
    'src/side.cpp',
    'src/smallest_form.cpp',
    'src/solver.cpp',
    'src/sweep.cpp',
    'src/table.cpp',
    'src/trace.cpp',
    'src/word_search.cpp',
  ),
  include_directories: verifier_include,
  dependencies: verifier_needs,
  gnu_symbol_visibility: 'inlineshidden',
  # Visibility alone would still export CaDiCaL and instances of standard templates.
  link_args: cpp.get_supported_link_arguments('-Wl,--version-script=' + verifier_exports),
  link_depends: verifier_exports,
  # The soname follows the layouts of verifier.hpp, not the release.
  version: '3.0.0',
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
    'static_needs': ['cadical', 'boost_iostreams', 'z', 'lzma'],
  },
}

verifier_dep = declare_dependency(
  include_directories: verifier_include,
  link_with: verifier_lib.get_static_lib(),
  link_args: cpp.get_supported_link_arguments('-Wl,--exclude-libs,libcadical.a'),
  dependencies: verifier_needs,
)
meson.override_dependency('boolmatch-verifier', verifier_dep)
