"""PennyLane operations for the oracles, the Hadamard layer and the reflection about the mean.

Each has a kernel, with which default.qubit evolves the state in a few passes, and a
decomposition into standard gates for every other device.
"""

import pennylane as qp
from pennylane.operation import Operator

from ..boolean.esop import exclusive_products
from ..boolean.function import BooleanFunction
from . import kernels
from .gates import flip_sign, flip_target
from .kernels import Tensor
from .simulation import KernelOperation, WireLabels, checked_wires


class BitOracle(KernelOperation):
    """U_f: |x⟩|y⟩ → |x⟩|y ⊕ f(x)⟩, on the inputs and then the target."""

    symbol = "U_f"

    def __init__(self, function: BooleanFunction, wires: WireLabels) -> None:
        self.hyperparameters["function"] = function
        role = f"U_f takes a wire for each input ({function.n}) and then the target"
        super().__init__(checked_wires(wires, function.n + 1, role))

    def kernel(self, block: Tensor) -> Tensor:
        return kernels.xor_into_last_wire(block, self.hyperparameters["function"].table)

    def decomposition(self) -> list[Operator]:
        """One X, CNOT, Toffoli or multi-controlled X for each product."""
        *inputs, target = self.wires
        products = exclusive_products(self.hyperparameters["function"])
        return [flip_target(product, inputs, target) for product in products]


class PhaseOracle(KernelOperation):
    """|x⟩ → (−1)^f(x) |x⟩, global sign included."""

    symbol = "P_f"

    def __init__(self, function: BooleanFunction, wires: WireLabels) -> None:
        self.hyperparameters["function"] = function
        role = "The phase oracle takes a wire for each input and no target"
        super().__init__(checked_wires(wires, function.n, role))

    def kernel(self, block: Tensor) -> Tensor:
        return kernels.negate_marked(block, self.hyperparameters["function"].table)

    def decomposition(self) -> list[Operator]:
        """A sign flip for each product, with no work wire."""
        products = exclusive_products(self.hyperparameters["function"])
        return [gate for product in products for gate in flip_sign(product, self.wires)]


class HadamardLayer(KernelOperation):
    """H on every wire."""

    symbol = "H"

    def kernel(self, block: Tensor) -> Tensor:
        return kernels.walsh_hadamard(block)

    def decomposition(self) -> list[Operator]:
        """One H for each wire."""
        return [qp.H([wire]) for wire in self.wires]


class MeanReflection(KernelOperation):
    """2|ψ⟩⟨ψ| − I for the uniform state ψ: each amplitude a becomes 2·mean − a."""

    symbol = "Reflect"

    def kernel(self, block: Tensor) -> Tensor:
        return kernels.reflect(block)

    def decomposition(self) -> list[Operator]:
        """Between two layers of H, negate |0…0⟩ and then everything."""
        return [
            *(qp.H([wire]) for wire in self.wires),
            *flip_sign(dict.fromkeys(range(len(self.wires)), 0), self.wires),
            *flip_sign({}, self.wires),
            *(qp.H([wire]) for wire in self.wires),
        ]


def reflect_about_mean(wires: WireLabels) -> MeanReflection:
    """In a QNode: turn each amplitude a on these wires into 2·mean − a, sign included."""
    return MeanReflection(wires)
