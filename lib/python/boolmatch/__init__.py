"""Exact NPN Boolean matching.

>>> print(match("0xca", "0x1b").verdict)
equivalent

`boolmatch.signatures` has the sensitivity signatures, and `boolmatch.distributed` classifies
files on a Dask cluster.
"""

from . import _core, signatures
from ._bulk import (CanonicalForms, Classification, PairResults, TableList, Transforms,
                    canonical_forms, classify, match_pairs, read_tables)
from ._checks import Failure, SignatureReport, Verification, check_signature, verify, verify_file
from ._errors import InputError, Undecided
from ._matching import (CanonicalForm, MatchResult, Symmetries, canonical_form, match,
                        smallest_form, symmetries)
from ._readers import (Cell, CellIndex, CellLibrary, CellMatch, parse_expression, read_design,
                       read_library)
from ._values import Design, Function, Transform

__version__: str = _core.version
CANONICAL_FORM_VERSION: int = _core.canonical_form_version

__all__ = [
    "CANONICAL_FORM_VERSION", "CanonicalForm", "CanonicalForms", "Cell", "CellIndex",
    "CellLibrary", "CellMatch", "Classification", "Design", "Failure", "Function", "InputError",
    "MatchResult", "PairResults", "SignatureReport", "Symmetries", "TableList", "Transform",
    "Transforms", "Undecided", "Verification", "canonical_form", "canonical_forms",
    "check_signature", "classify", "match", "match_pairs", "parse_expression", "read_design",
    "read_library", "read_tables", "signatures", "smallest_form", "symmetries", "verify",
    "verify_file",
]
