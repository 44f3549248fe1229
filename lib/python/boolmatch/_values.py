"""Functions and transforms, and the ways in which a caller can spell a function."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import InputError

Equivalence = Literal["npn", "np", "p"]
Pipeline = Literal["full", "fast", "paper", "baseline"]
Radix = Literal["hex", "binary", "decimal"]
DontCares = Literal["reject", "zero", "one", "free"]
Path = Union[str, "os.PathLike[str]"]
Table = Union[int, str, "np.integer[Any]", NDArray[Any]]

MAX_INPUTS = 24


def word_count(inputs: int) -> int:
    if not 0 <= inputs <= MAX_INPUTS:
        raise ValueError(f"a table has 0 to {MAX_INPUTS} inputs, not {inputs}")
    return 1 << max(0, inputs - 6)


def encoded(path: Path) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError("a path cannot hold a NUL")
    return name


def is_table(text: str, inputs: int | None = None, radix: Radix | None = None) -> bool:
    """If not, the text is for the reader of operands, as on the command line."""
    try:
        _core.parse_table(text, inputs, radix, False)
    except InputError:
        return False
    return True


def words_of(rows: NDArray[Any], inputs: int | None) -> tuple[int, NDArray[np.uint64]]:
    """The width and the words of a 2-D array with a table in each row."""
    length = rows.shape[1]
    if length.bit_count() != 1:
        raise ValueError(f"a table's length is a power of two, not {length}")
    found = length.bit_length() - 1
    if rows.dtype == np.bool_:
        packed = np.zeros((len(rows), 8 * word_count(found)), np.uint8)
        packed[:, :(length + 7) // 8] = np.packbits(rows, axis=1, bitorder="little")
        rows = packed.view(np.uint64)
    elif rows.dtype.kind not in "iu" or (length > 1 and rows.dtype.str[1:] != "u8"):
        raise TypeError(f"a table is an array of bool values or of uint64 words, not {rows.dtype}")
    elif length > 1:
        found += 6
    elif inputs is None:
        raise ValueError("a table in one word needs `inputs`")
    elif rows.dtype.kind == "i" and (rows < 0).any():
        raise ValueError("a table cannot be negative: view the array as unsigned")
    else:
        found = min(inputs, 6)
    word_count(found)
    if inputs not in (None, found):
        raise ValueError(f"the array holds tables of {found} inputs, not {inputs}")
    return found, np.require(rows, np.uint64, ["C", "A"])


def _table(table: Table, inputs: int | None, radix: Radix | None,
           lsb_first: bool) -> tuple[int, int]:
    if isinstance(table, str):
        inputs, words = _core.parse_table(table, inputs, radix, lsb_first)
        return inputs, int.from_bytes(words, "little")
    if radix is not None or lsb_first:
        raise ValueError("`radix` and `lsb_first` apply to strings only")
    if isinstance(table, np.ndarray) and table.ndim == 1:
        inputs, row = words_of(table[np.newaxis], inputs)
        number = int.from_bytes(row.tobytes(), "little")
    else:
        number = operator.index(table)
    if inputs is None:
        raise ValueError("an int does not say how wide its table is: give `inputs`, or a string")
    if number < 0 or number >> (1 << inputs):
        raise ValueError(f"a table of {inputs} inputs is an int from 0 to 2**{1 << inputs} - 1")
    return inputs, number


@dataclass(frozen=True, init=False, repr=False)
class Function:
    """A Boolean function. Bit i of each of its `tables` is f(x), where x0 is the lowest bit of i.

    A table is an int with `inputs`, a string such as "0xca" or "8'hCA", or an array of bool values
    or uint64 words. A list of tables, or a 2-D array, gives several outputs. A string may also be
    an expression such as "s ? a : b". The operators ~, &, | and ^ work output by output.
    """

    inputs: int
    tables: tuple[int, ...]

    def __init__(self, tables: Table | Sequence[Table], inputs: int | None = None, *,
                 radix: Radix | None = None, lsb_first: bool = False) -> None:
        if inputs is not None:
            inputs = operator.index(inputs)
            word_count(inputs)
        if isinstance(tables, str) and not is_table(tables, inputs, radix):
            options = {"inputs": inputs, "radix": radix, "lsb_first": lsb_first}
            found = Design._from_raw(_core.read_operand(encoded(tables), options).design()).function
            self.__dict__.update(vars(found if inputs is None else found.padded(inputs)))
            return
        several = isinstance(tables, (list, tuple)) or getattr(tables, "ndim", 0) == 2
        given: Any = tables
        read = [_table(one, inputs, radix, lsb_first) for one in (given if several else [given])]
        if len({width for width, _ in read}) != 1:
            raise ValueError("a function needs one or more tables of one width")
        self.__dict__.update(inputs=read[0][0], tables=tuple(table for _, table in read))

    @classmethod
    def _from_raw(cls, raw: _core.RawFunction) -> Function:
        inputs, words = raw
        step = 8 * word_count(inputs)
        function = cls.__new__(cls)
        function.__dict__.update(inputs=inputs, tables=tuple(
            int.from_bytes(words[at:at + step], "little") for at in range(0, len(words), step)))
        return function

    def _raw(self) -> _core.RawFunction:
        size = 8 * word_count(self.inputs)
        return self.inputs, b"".join([table.to_bytes(size, "little") for table in self.tables])

    def __repr__(self) -> str:
        tables = ", ".join(f"0x{digits}" for digits in self.hex())
        return f"Function({tables if self.outputs == 1 else f'[{tables}]'}, {self.inputs})"

    def __int__(self) -> int:
        """The table of a function with one output."""
        if self.outputs != 1:
            raise ValueError(f"the function has {self.outputs} outputs: use `tables`")
        return self.tables[0]

    @classmethod
    def variable(cls, index: int, inputs: int) -> Function:
        """The function x[index]."""
        if not 0 <= index < inputs:
            raise ValueError(f"a function of {inputs} inputs has no x{index}")
        half = 1 << index
        return cls((1 << half) - 1 << half, index + 1).padded(inputs)

    def _combined(self, other: FunctionLike, combine: Callable[[int, int], int]) -> Function:
        theirs = as_function(other, None if isinstance(other, str) else self.inputs)
        if theirs.outputs != self.outputs:
            raise ValueError(f"one function has {self.outputs} outputs, the other {theirs.outputs}")
        inputs = max(self.inputs, theirs.inputs)
        pairs = zip(self.padded(inputs).tables, theirs.padded(inputs).tables)
        return Function([combine(*pair) for pair in pairs], inputs)

    def __and__(self, other: FunctionLike) -> Function:
        return self._combined(other, operator.and_)

    def __or__(self, other: FunctionLike) -> Function:
        return self._combined(other, operator.or_)

    def __xor__(self, other: FunctionLike) -> Function:
        return self._combined(other, operator.xor)

    def __invert__(self) -> Function:
        return self ^ [(1 << (1 << self.inputs)) - 1] * self.outputs

    def cofactor(self, index: int, value: bool | int) -> Function:
        """The function with that input fixed, over the same inputs."""
        if value not in (0, 1) or index < 0:
            raise ValueError("a cofactor needs an input, and the value 0 or 1")
        return Function._from_raw(_core.cofactor(self._raw(), index, bool(value)))

    def formula(self, names: Sequence[str] = ()) -> str | None:
        """A short formula for one output, or None if there is none of up to 64 literals."""
        return _core.formula(self._raw(), names)

    @property
    def outputs(self) -> int:
        return len(self.tables)

    def hex(self) -> list[str]:
        """The digits of each table, as records hold them."""
        digits = max(1, (1 << self.inputs) // 4)
        return [f"{table:0{digits}x}" for table in self.tables]

    def values(self) -> NDArray[np.bool_]:
        """`values()[output, x]`."""
        rows = np.frombuffer(self._raw()[1], np.uint8).reshape(self.outputs, -1)
        return np.unpackbits(rows, axis=1, count=1 << self.inputs, bitorder="little").view(np.bool_)

    def support(self) -> list[int]:
        """The inputs that some output depends on."""
        return _core.support(self._raw())

    def shrunk(self) -> Function:
        """The same function over its support alone."""
        return Function._from_raw(_core.shrunk(self._raw()))

    def padded(self, inputs: int) -> Function:
        """The same function with unused inputs added on top, `inputs` in all."""
        return Function._from_raw(_core.padded(self._raw(), inputs))


@dataclass(frozen=True)
class Design:
    """A function with named pins. It can be passed wherever a function is taken."""

    name: str
    input_names: list[str]
    output_names: list[str]
    function: Function
    warnings: list[str]
    #: With `dont_cares="free"`, if some value is open: 1 where `function` counts.
    care: Function | None = None
    #: The ports of the module that the file describes, if it is one.
    module_inputs: list[str] = field(default_factory=list, repr=False, compare=False)
    module_outputs: list[str] = field(default_factory=list, repr=False, compare=False)
    #: The same as a Verilog file declares them, for the wrapper.
    _ports: list[_core.RawPort] = field(default_factory=list, repr=False, compare=False)

    @classmethod
    def of(cls, function: FunctionLike, care: FunctionLike | None = None,
           inputs: int | None = None) -> Design:
        """A function with the pins x0, x1, ..., that is open where `care` is 0."""
        value = as_function(function, inputs)
        mask = None if care is None else as_function(care, value.inputs)
        if mask is not None and (mask.inputs, mask.outputs) != (value.inputs, value.outputs):
            raise ValueError("a care set needs the shape of its function")
        inputs_named, outputs_named, _ = cls("", [], [], value, [])._operand().texts()
        return cls("", inputs_named, outputs_named, value, [], mask)

    @classmethod
    def _from_raw(cls, raw: tuple[_core.RawDesign, list[str]]) -> Design:
        (name, inputs, outputs, function, care, module_inputs, module_outputs, ports), notes = raw
        return cls(name, inputs, outputs, Function._from_raw(function), notes,
                   None if care is None else Function._from_raw(care), module_inputs,
                   module_outputs, ports)

    def _operand(self) -> _core.Operand:
        return _core.operand_of_design((
            self.name, self.input_names, self.output_names, self.function._raw(),
            None if self.care is None else self.care._raw(), self.module_inputs,
            self.module_outputs, self._ports))


FunctionLike = Union[Function, Design, Table, Sequence[Table]]


def as_function(given: FunctionLike, inputs: int | None) -> Function:
    """`inputs` is the width of a table. A Function or a Design has its own."""
    if isinstance(given, Design):
        if given.care is not None:
            raise ValueError("this needs a complete function, and the design has don't-cares")
        return given.function
    return given if isinstance(given, Function) else Function(given, inputs)


@dataclass(frozen=True)
class Transform:
    """How to wire f so that it computes g:

        y[i]   = x[in_[i]] XOR in_neg[i]        input i of f
        g_j(x) = f_out[j](y) XOR out_neg[j]     output j of g
    """

    in_: tuple[int, ...]
    in_neg: tuple[int, ...]
    out: tuple[int, ...] = (0,)
    out_neg: tuple[int, ...] = (0,)

    @classmethod
    def _from_raw(cls, raw: _core.RawTransform) -> Transform:
        ins, outs = raw
        return cls(tuple([wire >> 1 for wire in ins]), tuple([wire & 1 for wire in ins]),
                   tuple([wire >> 1 for wire in outs]), tuple([wire & 1 for wire in outs]))

    def _raw(self) -> _core.RawTransform:
        def wires(pins: Sequence[int], negated: Sequence[int]) -> list[int]:
            if len(pins) != len(negated) or not set(negated) <= {0, 1} or min(pins, default=0) < 0:
                raise ValueError("a transform needs pins from 0 up, and a 0 or 1 for each")
            return [2 * pin + flag for pin, flag in zip(pins, negated)]
        return wires(self.in_, self.in_neg), wires(self.out, self.out_neg)

    def __str__(self) -> str:
        return _core.wiring(self._raw())

    @property
    def inverters(self) -> int:
        return sum(self.in_neg) + sum(self.out_neg)

    def apply(self, f: FunctionLike) -> Function:
        """The g that this wiring of f computes. A narrower f is padded, as in `match`."""
        function = as_function(f, None)
        if function.inputs < len(self.in_):
            function = function.padded(len(self.in_))
        return Function._from_raw(_core.apply(self._raw(), function._raw()))

    def inverse(self) -> Transform:
        return Transform._from_raw(_core.inverse(self._raw()))

    def then(self, second: Transform) -> Transform:
        """`a.then(b).apply(f)` is `b.apply(a.apply(f))`."""
        return Transform._from_raw(_core.then(self._raw(), second._raw()))
