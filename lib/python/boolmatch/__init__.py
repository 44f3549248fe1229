"""Exact NPN Boolean matching.

>>> print(match("0xca", "0x1b").verdict)
equivalent

`boolmatch.signatures` has the sensitivity signatures, and `boolmatch.distributed` classifies
files on a Dask cluster.
"""

from . import _core, signatures
from ._bulk import (CanonicalForms, Classification, PairResults, TableList, Transforms,
                    canonical_forms, classify, match_file, match_pairs, read_tables)
from ._cells import (Cell, CellChoice, CellIndex, CellLibrary, CellMatch, read_library,
                     read_usable_cells)
from ._checks import Failure, Verification, verify, verify_file
from ._circuits import Circuit, Signal
from ._classifier import Classifier, FileClasses, Member
from ._cuts import Census, Cut, CutClass, Place, Places, cuts, find
from ._equivalence import CheckResult, check
from ._errors import InputError, Undecided
from ._forms import CanonicalForm, Symmetries, canonical_form, smallest_form, symmetries
from ._fuzzing import Fault, FuzzReport, KnownPair, fuzz_canonizer, fuzz_matcher, known_pairs
from ._matching import Findings, Leftover, MatchResult, Stage, match
from ._operands import Operand, parse_expression, read, read_circuit, read_design
from ._theorems import SignatureReport, TheoremReport, check_signature, check_theorems, npn_census
from ._values import Design, Function, Transform
from ._wiring import Wiring

__version__: str = _core.version
CANONICAL_FORM_VERSION: int = _core.canonical_form_version

__all__ = [
    "CANONICAL_FORM_VERSION", "CanonicalForm", "CanonicalForms", "Cell", "CellChoice", "CellIndex",
    "CellLibrary", "CellMatch", "Census", "CheckResult", "Circuit", "Classification", "Classifier",
    "Cut", "CutClass", "Design", "Failure", "Fault", "FileClasses", "Findings", "Function",
    "FuzzReport", "InputError", "KnownPair", "Leftover", "MatchResult", "Member", "Operand",
    "PairResults", "Place", "Places", "Signal", "SignatureReport", "Stage", "Symmetries",
    "TableList", "TheoremReport", "Transform", "Transforms", "Undecided", "Verification", "Wiring",
    "canonical_form", "canonical_forms", "check", "check_signature", "check_theorems", "classify",
    "cuts", "find", "fuzz_canonizer", "fuzz_matcher", "known_pairs", "match", "match_file",
    "match_pairs", "npn_census", "parse_expression", "read", "read_circuit", "read_design",
    "read_library", "read_tables", "read_usable_cells", "signatures", "smallest_form", "symmetries",
    "verify", "verify_file",
]
