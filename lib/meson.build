# Small internal libraries behind one public one.
boost_dep = dependency('boost', include_type: 'system')
highway_dep = dependency('libhwy', include_type: 'system').partial_dependency(includes: true)
# Debian has no libfmt.a, and programs must be able to link this library statically.
fmt_dep = declare_dependency(
  dependencies: dependency('fmt', include_type: 'system').partial_dependency(includes: true),
  compile_args: '-DFMT_HEADER_ONLY',
)
cadical_dep = cpp.find_library('cadical', has_headers: ['cadical.hpp'], required: get_option('circuits'))

public_include = include_directories('include')
private_include = include_directories('.')

# A module uses only those in the rows before its own.
layers = [
  ['base/kernels'],
  ['base/core'],
  ['base/io', 'base/sat', 'tables/signature', 'circuits/aig'],
  ['tables/graph', 'tables/canon', 'circuits/prove'],
  ['tables/match'],
  ['tables/dontcare', 'circuits/match'],
  ['circuits/check'],
  ['formats', 'records'],
  ['tables/bulk', 'mapping/cells', 'compare'],
  ['mapping/cuts', 'tables/theorems'],
  ['report'],
  ['tables/fuzzing'],
]
modules = []
layer_arguments = []
foreach layer : layers
  modules += layer
  layer_arguments += ','.join(layer)
endforeach
layers_check = custom_target(
  'layers',
  output: 'layers.checked',
  command: [find_program('check_layers.py'), meson.project_source_root(), '@OUTPUT@', layer_arguments],
  build_always_stale: true,
  build_by_default: not embedded,
)

module_libraries = []
# GCC clears small arrays with `rep stos`, whose start-up can outlast a whole small search.
module_arguments = cpp.get_supported_arguments('-mstringop-strategy=libcall')
if cadical_dep.found()
  module_arguments += '-DBOOLMATCH_WITH_CIRCUITS'
endif
own_arguments = {
  # Highway's assertions, which debug builds turn on, would need its library.
  'base/kernels': ['-DHWY_IS_DEBUG_BUILD=0'] + (get_option('avx512') ? [] : ['-DBOOLMATCH_WITHOUT_AVX512']),
}
foreach module : modules + ['c']
  if module in ['base/sat', 'circuits/prove', 'circuits/match', 'circuits/check'] and not cadical_dep.found()
    continue
  endif
  subdir(module)
  module_libraries += static_library(
    'boolmatch-' + module.replace('/', '-'),
    module_sources,
    # The C face sees only what its users see.
    include_directories: module == 'c' ? public_include : [public_include, private_include],
    dependencies: [boost_dep, highway_dep, fmt_dep, json_dep, unpacking_deps, cadical_dep],
    cpp_args: module_arguments + own_arguments.get(module, []),
    gnu_symbol_visibility: 'inlineshidden',
    # Highway compiles that file once for each target.
    override_options: module == 'base/kernels' ? ['unity=off'] : [],
    pic: true,
  )
endforeach

library_deps = [threads_dep, fmt_dep, unpacking_deps, cadical_dep]
matcher_exports = meson.current_source_dir() / 'exports.map'
boolmatch_library = both_libraries(
  'boolmatch',
  link_whole: module_libraries,
  dependencies: library_deps,
  link_args: cpp.get_supported_link_arguments('-Wl,--version-script=' + matcher_exports),
  link_depends: matcher_exports,
  # The soname follows the layouts of the C++ headers, not the release.
  version: '3.0.0',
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
    'static_needs': ['boost_iostreams', 'z', 'lzma'] + (cadical_dep.found() ? ['cadical'] : []),
  },
}

boolmatch_dep = declare_dependency(
  include_directories: public_include,
  link_with: boolmatch_library.get_static_lib(),
  link_args: cpp.get_supported_link_arguments('-Wl,--exclude-libs,libcadical.a'),
  dependencies: [boost_dep, library_deps],
)
meson.override_dependency('boolmatch', boolmatch_dep)

# The project's own tests, fuzzers and benchmarks may use the private headers too.
boolmatch_private_dep = declare_dependency(
  include_directories: private_include,
  dependencies: [boolmatch_dep, json_dep],
)
