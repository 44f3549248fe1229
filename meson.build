project(
  'boolmatch',
  'cpp',
  version: '1.1.0',
  license: 'MIT',
  meson_version: '>=1.0.0',
  default_options: [
    'cpp_std=c++20',
    'buildtype=release',
    'warning_level=3',
    # The headers take longer to compile than most of our files, so a module shares one reading.
    'unity=on',
    'unity_size=1000',
  ],
)

cpp = meson.get_compiler('cpp')
add_project_arguments(
  cpp.get_supported_arguments('-Wshadow', '-fno-semantic-interposition'),
  '-DBOOLMATCH_VERSION="@0@"'.format(meson.project_version()),
  language: 'cpp',
)
if get_option('libfuzzer')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'cpp')
  add_project_link_arguments('-fsanitize=fuzzer-no-link', language: 'cpp')
endif
threads_dep = dependency('threads')
json_dep = dependency('nlohmann_json', include_type: 'system')
unpacking_deps = [
  dependency('boost', modules: ['iostreams'], include_type: 'system'),
  dependency('liblzma', include_type: 'system'),
  dependency('iconv'),
]

with_matcher = get_option('matcher')
with_verifier = get_option('verifier')
# A parent project and a wheel link the static libraries, and want nothing else of ours.
embedded = meson.is_subproject() or get_option('wheel')
with_programs = get_option('programs').disable_auto_if(embedded).allowed()
with_python = get_option('python') or get_option('wheel')
packages = {}

if with_matcher
  subdir('lib')
endif
if with_verifier
  subdir('verifier')
endif
if not embedded
  subdir('tools/packaging')
endif
if with_python
  assert(with_matcher and with_verifier, 'the Python package needs the matcher and the verifier')
  subdir('lib/python')
endif

# The programs are declared here so that they land at the top of the build directory.
if with_programs
  program_options_dep = dependency('boost', modules: ['program_options'], include_type: 'system')
  if with_matcher
    subdir('tools/boolmatch')
    boolmatch_program = executable(
      'boolmatch',
      boolmatch_sources,
      dependencies: [boolmatch_dep, program_options_dep],
      link_depends: layers_check,
      install: true,
    )
    install_man('docs/man/boolmatch.1')
  endif
  if with_verifier
    subdir('tools/verify')
    boolmatch_verify = executable(
      'boolmatch-verify',
      verify_sources,
      dependencies: [verifier_dep, program_options_dep],
      install: true,
    )
    install_man('docs/man/boolmatch-verify.1')
  endif
endif

if with_programs and with_matcher and with_verifier and not meson.is_subproject()
  subdir('fuzz')
  if cadical_dep.found()
    subdir('fuzz/circuits')
  endif
  subdir('tools/benchmark')
  executable(
    'boolmatch-experiments',
    experiment_sources,
    dependencies: [boolmatch_private_dep, generators_dep],
    build_by_default: false,
  )
  subdir('tests')
endif
