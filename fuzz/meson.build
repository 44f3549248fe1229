generators_dep = declare_dependency(
  include_directories: include_directories('.', '../lib/tables/fuzzing'),
  dependencies: boolmatch_private_dep,
)

properties_dep = declare_dependency(
  dependencies: [generators_dep, boolmatch_private_dep, verifier_dep],
  link_with: static_library(
    'boolmatch-properties',
    'brute_force.cpp',
    'form_properties.cpp',
    'key_properties.cpp',
    'match_properties.cpp',
    'properties.cpp',
    'serving_properties.cpp',
    'shrink.cpp',
    'signature_properties.cpp',
    'trial.cpp',
    dependencies: [generators_dep, boolmatch_private_dep, verifier_dep],
    build_by_default: false,
  ),
)

boolmatch_fuzz = executable(
  'boolmatch-fuzz',
  'child.cpp',
  'signals.cpp',
  'main.cpp',
  'outside.cpp',
  option_parser_sources,
  include_directories: '../tools/boolmatch',
  dependencies: [properties_dep, program_options_dep],
  install: true,
)
install_man('../docs/man/boolmatch-fuzz.1')
install_data('abc_testnpn.py', install_dir: get_option('datadir') / 'boolmatch', install_mode: 'rwxr-xr-x')
# So that all three programs are found at the top of the build directory.
fuzzer_link = custom_target(
  output: 'linked',
  command: ['sh', '-c', 'ln -sf fuzz/boolmatch-fuzz . && touch "$0"', '@OUTPUT@'],
  depends: boolmatch_fuzz,
  build_by_default: true,
)

entry_points = []
entry_point_sources = []
foreach name : [
  'aiger', 'bench', 'blif', 'equations', 'expression', 'genlib', 'liberty', 'list', 'matcher',
  'packed', 'pla', 'record', 'rows', 'table', 'truth', 'tt', 'verifier_aiger', 'verifier_claims',
  'verilog',
]
  entry_point_sources += 'libfuzzer' / name + '.cpp'
  if get_option('libfuzzer')
    entry_points += executable(
      'libfuzzer-' + name,
      entry_point_sources[-1],
      dependencies: properties_dep,
      link_args: '-fsanitize=fuzzer',
      build_by_default: false,
    )
  endif
endforeach

if get_option('libfuzzer')
  alias_target('libfuzzers', entry_points)
else
  # Lists them in compile_commands.json, for clang-tidy and editors.
  static_library(
    'boolmatch-entry-points',
    entry_point_sources,
    dependencies: properties_dep,
    override_options: 'unity=off',
    build_by_default: false,
  )
endif
