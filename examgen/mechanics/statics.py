"""Forces, moments and their sums."""

from examgen.algebra.functions import Value, atan, cos, sin, sqrt, within


def drag_force(C_d: Value, rho: Value, A: Value, v: Value) -> Value:
    return C_d * rho * A * v**2 / 2


def moment(force: Value, arm: Value) -> Value:
    return force * arm


def inclined_moment(P: Value, e: Value, theta: Value) -> Value:
    """The moment of a force that leans `theta` from the normal to its arm `e`."""
    return P * e * cos(theta)


def resultant(*components: Value) -> Value:
    """The size of the sum of perpendicular forces, moments or shear stresses."""
    return sqrt(sum(component**2 for component in components))


def vector_sum(F_1: Value, F_2: Value, angle: Value) -> Value:
    """The size of the sum of two vectors with `angle` between them."""
    return sqrt(F_1**2 + F_2**2 + 2 * F_1 * F_2 * cos(angle))


def direction(opposite: Value, adjacent: Value) -> Value:
    """The angle of a resultant from its `adjacent` component."""
    return atan(opposite / adjacent)


def projection(opposite: Value, adjacent: Value, theta: Value) -> Value:
    """The part of two perpendicular components that lies along a line at `theta` from the `adjacent` one."""
    return opposite * sin(theta) + adjacent * cos(theta)


def strut_length(H: Value, angle: Value) -> Value:
    """The length of a bar that rises `H` at `angle` to the ground."""
    return H / sin(angle)


def pulley_load(T: Value, gamma: Value) -> tuple[Value, Value]:
    """(rightward, downward) force of a cable that comes from straight below and leaves `gamma` below the horizontal."""
    return T * cos(gamma), T * (1 + sin(gamma))


def strut_forces(F_x: Value, F_y: Value, alpha: Value, beta: Value) -> tuple[Value, Value]:
    """Compression in two pinned bars that rise to one joint, from the left at `alpha` and from the right at `beta`.

    `F_x` pulls the joint to the right and `F_y` down. A negative result is tension.
    """
    spread = sin(within(alpha + beta, 1, 179, "deg", "the sum of the bars' angles"))
    return (F_y * cos(beta) - F_x * sin(beta)) / spread, (F_y * cos(alpha) + F_x * sin(alpha)) / spread
