"""The tree of an assembly, and the parts that it places."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from . import _core
from ._arguments import Floats, frozen


@dataclass(frozen=True, eq=False)
class Instance:
    """A part where it is drawn.

    Attributes:
        name: Its path through the tree, with slashes between the levels.
        part: Instances with the same number have the same faces.
        faces: Indices into `Model.faces`.
        transform: The 4 x 4 matrix that takes a column vector from the part's space to the model's.
        hidden: The file marks it invisible.
    """

    name: str
    part: int
    faces: list[int] = field(repr=False)
    transform: Floats = field(repr=False)
    hidden: bool


@dataclass(frozen=True, eq=False)
class Node:
    """One place in the tree of an assembly. A product that is used twice has two.

    Attributes:
        name: That of the product.
        use_name: That of this use of it, if the file has another.
        instance: The index into `Model.instances` of the part that it places itself.
        transform: The 4 x 4 matrix that takes a column vector from its space to its parent's.
        children: The nodes just below it.
    """

    name: str
    use_name: str
    instance: int | None
    transform: Floats = field(repr=False)
    children: list["Node"] = field(default_factory=list, repr=False)

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, depth first."""
        yield self
        for child in self.children:
            yield from child.walk()


def instances_of(model: _core.Model) -> list[Instance]:
    return [Instance(name, part, faces, frozen(rows), hidden) for name, part, faces, rows, hidden in model.instances()]


def roots_of(model: _core.Model) -> list[Node]:
    nodes: list[Node] = []
    roots: list[Node] = []
    for name, use_name, parent, instance, rows in model.tree():
        nodes.append(Node(name, use_name, None if instance < 0 else instance, frozen(rows)))
        (roots if parent < 0 else nodes[parent].children).append(nodes[-1])
    return roots
