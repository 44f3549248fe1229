"""Draws values of --lock, and says which pins each must hold."""
import random
import re
from typing import NamedTuple

from .design import Design
from .generate import PREFIX


class Lock(NamedTuple):
    kind: str
    f_pin: str
    g_pin: str


class Refused(Exception):
    """The program must end with exit code 2."""


class Unspecified(Exception):
    """The manual leaves the meaning open, so the lock is not drawn."""


PORT_KINDS = ("input", "output")


def pins_of(design: Design, kind: str) -> list[str]:
    if kind == "flop":
        return [flop.name for flop in design.flops]
    return design.inputs if kind == "input" else design.outputs


def named(design: Design, name: str) -> tuple[str, list[str]]:
    for kind, ports in zip(PORT_KINDS, (design.input_ports, design.output_ports)):
        for port in ports:
            if name == port.name or name in port.pins:
                return kind, port.pins if name == port.name else [name]
            if port.name.startswith(name + "["):
                raise Unspecified  # escaped scalars that look like a bus
    if name in pins_of(design, "flop"):
        return "flop", [name]
    raise Refused


def by_names(f: Design, g: Design, f_name: str, g_name: str) -> list[Lock]:
    f_kind, f_pins = named(f, f_name)
    g_kind, g_pins = named(g, g_name)
    if f_kind != g_kind and "flop" in (f_kind, g_kind):
        raise Unspecified
    if f_kind != g_kind or len(f_pins) != len(g_pins):
        raise Refused
    return [Lock(f_kind, *pins) for pins in zip(f_pins, g_pins)]


def shared_ports(f: Design, g: Design) -> list[Lock]:
    return [Lock(kind, pin, pin) for kind in PORT_KINDS
            for pin in pins_of(f, kind) if pin in pins_of(g, kind)]


def by_patterns(f: Design, g: Design, f_pattern: str, g_pattern: str) -> list[Lock]:
    def fitting(design: Design, pattern: str, kinds: tuple[str, ...]) -> list[tuple[str, str, str]]:
        regex = re.compile("(.*)".join(map(re.escape, pattern.split("*"))))
        return [(kind, pin, found[1]) for kind in kinds for pin in pins_of(design, kind)
                if (found := regex.fullmatch(pin))]

    kinds = PORT_KINDS if fitting(f, f_pattern, PORT_KINDS) else ("flop",)
    locks = [Lock(kind, pin, g_pattern.replace("*", star))
             for kind, pin, star in fitting(f, f_pattern, kinds)]
    if not locks or any(lock.g_pin not in pins_of(g, lock.kind) for lock in locks):
        raise Refused
    if len(fitting(g, g_pattern, kinds)) > len(locks):
        raise Unspecified
    return locks


def meaning(f: Design, g: Design, text: str) -> list[Lock]:
    if text == "*":
        locks = shared_ports(f, g)
        if not any(lock.kind == "input" for lock in locks):
            raise Unspecified if locks else Refused
        return locks
    ours, _, theirs = text.partition("=")
    return (by_patterns if "*" in text else by_names)(f, g, ours, theirs or ours)


def resolve(f: Design, g: Design, texts: list[str]) -> set[Lock]:
    locks = {lock for text in texts for lock in meaning(f, g, text)}
    for side in ({(lock.kind, lock.f_pin) for lock in locks},
                 {(lock.kind, lock.g_pin) for lock in locks}):
        if len(side) < len(locks):
            raise Refused
    return locks


def draw_lock(rng: random.Random, f: Design, g: Design) -> str:
    kind = rng.choice([*PORT_KINDS, "output"] + ["flop"] * bool(f.flops))
    ours, theirs = rng.choice(pins_of(f, kind)), rng.choice(pins_of(g, kind))
    bus = ours.partition("[")[0]
    return rng.choice([ours, ours, ours, bus, f"{ours}={theirs}", f"{ours}={theirs}",
                       f"{bus}={theirs.partition('[')[0]}", "*", f"{ours[0]}*", f"{bus}[*]",
                       f"{ours[0]}*={PREFIX}{ours[0]}*", f"*={PREFIX}*"])


def draw_locks(rng: random.Random, f: Design, g: Design) -> list[str]:
    """Most can be resolved. The last may be one that is refused."""
    texts: list[str] = []
    for _ in range(rng.choice([0, 2, 4, 8])):
        text = draw_lock(rng, f, g)
        try:
            resolve(f, g, [*texts, text])
            texts.append(text)
        except Refused:
            if rng.random() < 0.06:
                return [*texts, text]
        except Unspecified:
            pass
    return texts
