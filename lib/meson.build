# Small internal libraries behind one public one. Each depends only on those above it.
boost_dep = dependency('boost', include_type: 'system')
highway_dep = dependency('libhwy', include_type: 'system').partial_dependency(includes: true)
fmt_dep = dependency('fmt', include_type: 'system')
compression_deps = [dependency('zlib'), dependency('liblzma')]
cadical_dep = cpp.find_library('cadical', has_headers: ['cadical.hpp'], required: get_option('circuits'))

public_include = include_directories('include')
private_include = include_directories('.')

# A module uses only those in the rows before its own.
layers = [
  ['kernels'],
  ['core'],
  ['io', 'signature', 'circuit'],
  ['graph', 'canon', 'sat'],
  ['match'],
  ['wide'],
  ['formats'],
  ['bulk'],
  ['cells'],
  ['cuts'],
  ['report', 'theorems'],
  ['fuzzing'],
]
modules = []
foreach layer : layers
  modules += layer
endforeach
modules += 'c'

module_libraries = []
# GCC clears small arrays with `rep stos`, whose start-up can outlast a whole small search.
module_arguments = cpp.get_supported_arguments('-mstringop-strategy=libcall')
foreach module : modules
  if module in ['sat', 'wide'] and not cadical_dep.found()
    continue
  endif
  subdir(module)
  if module_sources.length() == 0
    continue
  endif
  module_libraries += static_library(
    'boolmatch-' + module,
    module_sources,
    include_directories: [public_include, private_include],
    dependencies: [boost_dep, highway_dep, fmt_dep, compression_deps, cadical_dep],
    # Highway's assertions, which debug builds turn on, would need its library.
    cpp_args: module_arguments + (module == 'kernels' ? ['-DHWY_IS_DEBUG_BUILD=0'] : []),
    gnu_symbol_visibility: 'inlineshidden',
    pic: true,
  )
endforeach

library_deps = [threads_dep, fmt_dep, compression_deps, cadical_dep]
matcher_exports = meson.current_source_dir() / 'exports.map'
boolmatch_library = both_libraries(
  'boolmatch',
  link_whole: module_libraries,
  dependencies: library_deps,
  link_args: cpp.get_supported_link_arguments('-Wl,--version-script=' + matcher_exports),
  link_depends: matcher_exports,
  version: meson.project_version(),
  build_by_default: not embedded,
  install: not embedded,
)
if not embedded
  install_subdir('include/boolmatch', install_dir: get_option('includedir'))
endif
packages += {
  'boolmatch': {
    'library': boolmatch_library,
    'description': 'Exact NPN Boolean matching, canonical forms and classification',
    'cmake_target': 'boolmatch::boolmatch',
  },
}

boolmatch_dep = declare_dependency(
  include_directories: public_include,
  link_with: boolmatch_library.get_static_lib(),
  dependencies: [boost_dep, library_deps],
)
meson.override_dependency('boolmatch', boolmatch_dep)

# The project's own programs and tests may use the private headers too.
boolmatch_private_dep = declare_dependency(
  include_directories: private_include,
  dependencies: boolmatch_dep,
)
