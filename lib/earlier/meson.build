# The C interface stays binary compatible, so each earlier soname is still installed, with the C calls
# alone. A C++ program that was linked to one then fails to load, rather than meet other layouts.
c_exports = meson.current_source_dir() / 'exports.map'
earlier_libraries = []
foreach soversion : ['1']
  soname = 'libboolmatch.so.' + soversion
  earlier_libraries += shared_module(
    'libboolmatch',
    name_prefix: '',
    name_suffix: 'so.' + soversion,
    link_whole: module_libraries,
    dependencies: library_deps,
    link_args: ['-Wl,-soname,' + soname, '-Wl,--version-script=' + c_exports],
    link_depends: c_exports,
    install: true,
  )
endforeach
