import pytest
from Pynite import FEModel3D

E, G = 200e9, 80e9


class Frame(FEModel3D):
    """A PyNite model of steel bars between numbered points, with Y upward."""

    def __init__(self, points):
        super().__init__()
        self.add_material("steel", E, G, 0.25, 0)
        for index, point in enumerate(points):
            self.add_node(str(index), *point)

    def bar(self, start, end, EI=1e4, GJ=1e4, EA=1e8):
        name = f"{start}-{end}"
        self.add_section(name, EA / E, EI / E, EI / E, GJ / G)
        return self.add_member(name, str(start), str(end), "steel", name)

    def hold(self, node, directions="DX DY DZ RX RY RZ"):
        self.def_support(str(node), **{f"support_{direction}": True for direction in directions.split()})

    def solve(self):
        self.analyze_linear(sparse=False, check_stability=False)

    def result(self, node, what):
        return getattr(self.nodes[str(node)], what)["Combo 1"]


@pytest.fixture
def frame():
    return Frame
