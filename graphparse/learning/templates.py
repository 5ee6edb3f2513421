"""Feature templates as data, and how they are hashed.

An event is a row of integer fields: the nodes that play a role in it, and values computed for it. A
template is a line of atoms, which it conjoins:

    distance      the field of that name
    p.tag         the `tag` column of the node in field `p`
    a-1.word      the `word` column of the node just before the one in field `a`

A feature's hash depends on the names in its template and not on any layout, so a stored model keeps
working as fields, columns and templates are added.
"""

import hashlib
import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from graphparse.errors import ModelError
from graphparse.learning.words import COLUMNS, WINDOW, Words
from treeconv.jit import inlined, kernel

HASHING = "multiply-shift-64"
MAX_ATOMS = 6
ATOM = re.compile(r"(\w+)(?:([+-]\d)?\.(\w+))?")


class Events(NamedTuple):
    """Things to be scored, such as words, arcs or parser states."""

    fields: tuple[str, ...]
    values: np.ndarray  # int32[events, fields]
    words: Words

    @classmethod
    def of(cls, words: Words, **fields: ArrayLike) -> "Events":
        values = np.empty((np.size(next(iter(fields.values()))), len(fields)), np.int32)
        for index, field in enumerate(fields.values()):
            values[:, index] = field
        return cls(tuple(fields), values, words)

    def take(self, rows: np.ndarray) -> "Events":
        return self._replace(values=self.values[rows])


class Program(NamedTuple):
    """Templates compiled for one layout of fields."""

    atoms: np.ndarray  # int32[atoms, 3]: the field, the offset into `Words.around`, and the column or -1
    atom_multipliers: np.ndarray  # uint64[atoms]
    slots: np.ndarray  # uint16[templates, MAX_ATOMS]: atoms, padded with one past the last
    multipliers: np.ndarray  # uint64[templates]


def table(text: str) -> tuple[str, ...]:
    """Read templates that are separated by line breaks or commas. A `#` starts a comment."""
    cells = re.split("[,\n]", re.sub("#.*", "", text))
    return tuple(" ".join(cell.split()) for cell in cells if cell.strip())


@lru_cache(maxsize=256)
def compile_templates(templates: tuple[str, ...], fields: tuple[str, ...]) -> Program:
    names = sorted({atom for template in templates for atom in template.split()})
    slots = np.full((len(templates), MAX_ATOMS), len(names), np.uint16)
    for row, template in zip(slots, templates, strict=True):
        atoms = [names.index(atom) for atom in template.split()]
        if len(atoms) > MAX_ATOMS:
            raise ValueError(f"the template {template!r} has more than {MAX_ATOMS} atoms")
        row[: len(atoms)] = atoms
    places = np.array([locate(name, fields) for name in names], np.int32).reshape(-1, 3)
    return Program(places, _odd_numbers("atom", names), slots, _odd_numbers("template", templates))


def locate(atom: str, fields: tuple[str, ...]) -> tuple[int, int, int]:
    match = ATOM.fullmatch(atom)
    if not match or match[1] not in fields or (match[3] and match[3] not in COLUMNS):
        raise ModelError(f"the model's features have the unknown atom {atom!r}; upgrade graphparse to use it")
    if abs(offset := int(match[2] or 0)) > WINDOW:
        raise ValueError(f"the atom {atom!r} looks more than {WINDOW} words away")
    return fields.index(match[1]), WINDOW + offset, COLUMNS.get(match[3], -1)


def _odd_numbers(kind: str, names: list[str] | tuple[str, ...]) -> np.ndarray:
    digests = (hashlib.blake2b(f"{kind} {name}".encode(), digest_size=8).digest() for name in names)
    return np.array([int.from_bytes(digest, "little") | 1 for digest in digests], np.uint64)


class Hasher(NamedTuple):
    """All that a kernel needs to find an event's features. It has buffers, so threads don't share one."""

    atoms: np.ndarray
    atom_multipliers: np.ndarray
    slots: np.ndarray
    multipliers: np.ndarray
    table: np.ndarray
    around: np.ndarray
    size: np.uint64  # features fall below this
    hashes: np.ndarray  # uint64[atoms + 1]
    features: np.ndarray  # uint32[templates]


@inlined
def _row(hasher: Hasher, node: int) -> np.uint32:
    """NOTHING is the last row. So is any value that is no node, since templates may come from a file."""
    return min(np.uint32(node), np.uint32(len(hasher.table) - 1))


@inlined
def _hash_atom(value: int, multiplier: np.uint64) -> np.uint64:
    mixed = (np.uint64(np.uint32(value)) + np.uint64(1)) * multiplier
    return mixed ^ (mixed >> np.uint64(32))


@inlined
def _place(total: np.uint64, multiplier: np.uint64, size: np.uint64) -> np.uint64:
    """A feature's index, from the sum of its atoms' hashes."""
    half = np.uint64(32)
    return (((total + np.uint64(1)) * multiplier >> half) * np.uint64(np.uint32(size))) >> half


@inlined
def hash_event(hasher: Hasher, values: np.ndarray, event: int) -> None:
    """Fill `hasher.features` for one row of `values`."""
    atoms, slots, hashes = hasher.atoms, hasher.slots, hasher.hashes
    for atom in range(len(atoms)):
        value = values[event, np.uint32(atoms[atom, 0])]
        if atoms[atom, 2] >= 0:
            node = hasher.around[_row(hasher, value), np.uint32(atoms[atom, 1])]
            value = hasher.table[_row(hasher, node), np.uint32(atoms[atom, 2])]
        hashes[atom] = _hash_atom(value, hasher.atom_multipliers[atom])
    for template in range(len(slots)):
        total = np.uint64(0)
        for slot in range(MAX_ATOMS):
            total += hashes[slots[template, slot]]
        hasher.features[template] = _place(total, hasher.multipliers[template], hasher.size)


@kernel
def hash_block(hasher: Hasher, values: np.ndarray, hashes: np.ndarray, features: np.ndarray) -> None:
    """`hash_event` with the loops inside out, so that they vectorise. The buffers have a column an event."""
    count, slots = np.uint64(len(values)), hasher.slots
    for event in range(count):
        hashes[len(hasher.atoms), event] = 0  # what a template's spare slots add
    for atom in range(len(hasher.atoms)):
        field, offset, column = np.uint32(hasher.atoms[atom, 0]), hasher.atoms[atom, 1], hasher.atoms[atom, 2]
        row, multiplier = hashes[atom], hasher.atom_multipliers[atom]
        if column < 0:
            for event in range(count):
                row[event] = np.uint32(values[event, field])
        else:
            for event in range(count):
                node = values[event, field]
                if offset != WINDOW:
                    node = hasher.around[_row(hasher, node), np.uint32(offset)]
                row[event] = np.uint32(hasher.table[_row(hasher, node), np.uint32(column)])
        for event in range(count):
            row[event] = _hash_atom(row[event], multiplier)
    for template in range(len(slots)):
        a, b, c = hashes[slots[template, 0]], hashes[slots[template, 1]], hashes[slots[template, 2]]
        d, e, f = hashes[slots[template, 3]], hashes[slots[template, 4]], hashes[slots[template, 5]]
        found, multiplier = features[template], hasher.multipliers[template]
        for at in range(count):
            found[at] = _place(a[at] + b[at] + c[at] + d[at] + e[at] + f[at], multiplier, hasher.size)
