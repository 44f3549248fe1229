circuit_fuzz_dep = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: boolmatch_private_dep,
  link_with: static_library(
    'boolmatch-circuit-generators',
    'builder.cpp',
    'oracle.cpp',
    dependencies: boolmatch_private_dep,
    override_options: ['optimization=1'],
    build_by_default: false,
  ),
)

circuit_fuzzer = executable(
  'boolmatch-fuzz-circuits',
  'main.cpp',
  dependencies: circuit_fuzz_dep,
  override_options: ['optimization=0'],
)
