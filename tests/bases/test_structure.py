"""Groups, blocks and tables of orbits, against their definitions."""

import pytest

from certify.algebra import gf2
from certify.bases.blocks import block_columns
from certify.bases.classes import Classes
from certify.bases.groups import cosets, list_group, subgroups
from certify.bases.operators import CSSOperators, rows_of
from certify.bases.products import OrbitTable
from certify.codes.basis import canonical_basis
from certify.formats.load import load_source
from certify.runtime.stop import Stop
from tests.benchmarks import families


def symmetric_group(points):
    return list_group([(1, 0, *range(2, points)), (*range(1, points), 0)], points)


def test_subgroups_and_their_cosets():
    group = symmetric_group(4)
    found = subgroups(group)
    assert [len(subgroup) for subgroup in found] == [24, 4, 4, 3, 3, 2, 2, 2, 2, 1]
    for subgroup in found:
        assert sorted(cosets(group, subgroup).ravel()) == list(range(24))


def test_a_group_too_large_to_list_gives_a_subgroup():
    assert len(symmetric_group(12)) == 2


@pytest.mark.parametrize("name", ["pp-320-80-14", "q4-j3-l8-p13-d10-w9-girth6"])
def test_the_two_components_of_a_column_over_f4_make_one_block(name):
    source = load_source(name)
    code, size = source.code, source.recipe.block_size
    symmetry = CSSOperators(code).find_symmetry(Stop())
    group = list_group(symmetry.generators, 2 * code.n)
    orbit_of = group[group[:, 0] < code.n, : code.n].min(axis=0).tolist()
    blocks = sorted(map(sorted, block_columns(orbit_of, symmetry.light_checks)))
    assert blocks == [list(range(start, start + size)) for start in range(0, code.n, size)]


def test_the_table_of_orbits_agrees_with_the_products_of_their_words():
    code = families.named("bb-72-12-6")
    operators = CSSOperators(code)
    basis = operators.to_pairs(canonical_basis(code))
    classes, seeds = Classes(operators, basis), rows_of(basis)
    group = list_group(operators.find_symmetry(Stop()).generators, operators.width)
    for subgroup in subgroups(group):
        table = OrbitTable(operators, classes, subgroup, seeds, Stop())
        orbits = [list(map(gf2.to_bits, classes.orbit(seed, subgroup))) for seed in seeds]
        for first, seed in enumerate(seeds):
            opposed = gf2.to_bits(operators.opposed(seed))
            for second, orbit in enumerate(orbits):
                odd = sum(gf2.dot(opposed, word) for word in orbit)
                assert table.commuting[first] >> second & 1 == (odd == 0)
                assert table.partners[first] >> second & 1 == (odd == 1 and len(orbit) == len(orbits[first]))
                assert first != second or table.usable >> first & 1 == (odd == 0)
