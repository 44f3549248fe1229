# Nothing here is built by a plain `meson compile`.
generators_dep = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: boolmatch_dep,
  link_with: static_library(
    'boolmatch-generators',
    'building_blocks.cpp',
    'cliff_families.cpp',
    'families.cpp',
    'multi_output_families.cpp',
    'variations.cpp',
    dependencies: boolmatch_dep,
    build_by_default: false,
  ),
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
    'shrink.cpp',
    'signature_properties.cpp',
    'trial.cpp',
    dependencies: [generators_dep, boolmatch_private_dep, verifier_dep],
    build_by_default: false,
  ),
)

executable(
  'boolmatch-fuzz',
  'last_words.cpp',
  'main.cpp',
  objects: boolmatch_program.extract_objects(option_parser_sources),
  include_directories: '../tools/boolmatch',
  dependencies: [properties_dep, program_options_dep],
  build_by_default: false,
)

# Meson builds whatever a test names by default, so this test builds the program itself.
test(
  'fuzz',
  find_program('sh'),
  args: ['-c', 'meson compile boolmatch-fuzz && fuzz/boolmatch-fuzz'],
  workdir: meson.project_build_root(),
  is_parallel: false,
  timeout: 900,
)

entry_points = []
entry_point_sources = []
foreach name : [
  'aiger', 'blif', 'expression', 'genlib', 'liberty', 'list', 'matcher', 'pla', 'record', 'table',
  'truth', 'tt',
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
    build_by_default: false,
  )
endif
