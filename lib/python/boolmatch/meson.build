# The package is laid out in the build directory too, so that it can be imported from there.
python_files = [
  '__init__.py',
  '_bulk.py',
  '_cells.py',
  '_checks.py',
  '_circuits.py',
  '_classifier.py',
  '_core.pyi',
  '_cuts.py',
  '_equivalence.py',
  '_errors.py',
  '_forms.py',
  '_fuzzing.py',
  '_matching.py',
  '_operands.py',
  '_shards.py',
  '_theorems.py',
  '_values.py',
  '_wiring.py',
  'distributed.py',
  'py.typed',
  'signatures.py',
]
python.install_sources(python_files, subdir: 'boolmatch')
python_package = []
foreach file : python_files
  python_package += import('fs').copyfile(file)
endforeach

python_package += python.extension_module(
  '_core',
  core_sources,
  dependencies: [boolmatch_dep, verifier_dep, pybind11_dep,
                 python.dependency(include_type: 'system')],
  gnu_symbol_visibility: 'inlineshidden',
  link_args: cpp.get_supported_link_arguments('-Wl,--version-script=' + core_exports),
  link_depends: core_exports,
  subdir: 'boolmatch',
  install: true,
)
