"""What the built-in problems say when an exam's givens do not suit them.

Formulas and the record hold these as plain English. Here they become messages, which the desk can translate.
"""

import re

from examgen.messages import Message

_RANGES_AND_TABLES = (
    Message("coarse threads"),
    Message("bolt grades"),
    Message("bolt grades above M16"),
    Message("surface finishes"),
    Message("the proof load less the preload"),
    Message("the number of fasteners"),
    Message("the number of fasteners in a row"),
    Message("the diameter in the size factor"),
    Message("the notch sensitivity"),
    Message("the stress concentration factor"),
    Message("the tensile strength in S_e′ = 0.5 S_ut"),
    Message("the mean stress"),
    Message("the bore of the tube"),
    Message("the second moment of area of the tube"),
    Message("the area of the tube"),
    Message("the sum of the bars' angles"),
)
_ASSUMPTIONS = (
    Message("grade 9.8 exists only for a bolt up to M16"),
    Message("the pitch p must be larger than the diameter d, or the holes overlap"),
    Message("the load must start before it ends: a must be less than b"),
    Message("the load must end on the shaft: b cannot be more than L"),
    Message("w must be above zero: a shaft that does not bend has no place of largest deflection"),
    Message("a cannot be more than half of L"),
    Message("S_y cannot be above S_ut"),
    Message("k_e cannot be above 1"),
    Message("P and T_m cannot both be zero"),
    Message("P and T cannot both be zero: an unloaded shaft has no safety factor"),
    Message("d is the smaller diameter, so it cannot be more than D"),
    Message("the shoulder must lie between the supports: x_D cannot be more than L"),
    Message("the load must stand between the supports: x_F cannot be more than L"),
    Message("x_F2 must be less than L: a load on or past the support does not bend the span"),
    Message("with x_F on a support and T zero, nothing stresses the shaft"),
    Message("v_min cannot be above v_max"),
    Message("the wall t cannot be more than half of the diameter d_o"),
    Message("alpha + beta must be from 1° to 179° for the pipes to meet at B"),
    Message("with this gamma neither pipe is in compression, so neither can buckle"),
    Message("pipe AB fails first, but is too stocky for Euler's formula: raise H or S_y, or lower d_o"),
    Message("pipe BC fails first, but is too stocky for Euler's formula: raise H or S_y, or lower d_o"),
)
_BY_TEXT: dict[str, str] = {message: message for message in (*_RANGES_AND_TABLES, *_ASSUMPTIONS)}
_REQUIREMENT = re.compile(r"(?P<condition>.*) \((?P<problem>.+), line (?P<line>\d+)\)")  # see Problem.require


def translatable(phrase: str) -> str:
    """An instructor's own phrase stays as it is."""
    if found := _REQUIREMENT.fullmatch(phrase):
        condition, problem, line = found.groups()
        return Message("{condition} ({problem}, line {line})", condition=condition, problem=problem, line=line)
    return _BY_TEXT.get(phrase, phrase)
