"""Solves Lamella's linear systems with PETSc, on every rank that the launcher has started.

Rank 0 reads one command a line and prints one reply to each. Arrays pass through raw files in
the folder of this script, of which each rank reads and writes only its own rows.
"""
import json
import os
import sys

FOLDER = os.path.dirname(os.path.abspath(__file__))
COMMANDS = ["end", "load", "start", "step", "fetch", "precondition"]
UNDERFLOW = 1e-290


def say(kind, **values):
    sys.stdout.write("@lamella " + json.dumps({"kind": kind, **values}) + "\n")
    sys.stdout.flush()


try:
    import numpy
    import petsc4py

    petsc4py.init(sys.argv[:1])
    from petsc4py import PETSc

    if numpy.dtype(PETSc.ScalarType) != numpy.float64:
        raise ImportError("its PETSc is not built for real numbers of double precision")
except ImportError as error:
    say("missing", cause=str(error))
    sys.exit(1)

WORLD = PETSc.COMM_WORLD

# Conjugate gradients need cycles that are symmetric and definite on any number of ranks.
OPTIONS = {
    "pc_hypre_boomeramg_relax_type_down": "l1scaled-SOR/Jacobi",
    "pc_hypre_boomeramg_relax_type_up": "l1scaled-SOR/Jacobi",
    "pc_hypre_boomeramg_coarsen_type": "HMIS",
    "pc_hypre_boomeramg_interp_type": "ext+i",
    "pc_hypre_boomeramg_P_max": 4,
    "pc_hypre_boomeramg_strong_threshold": 0.5,
    "pc_gamg_esteig_ksp_type": "cg",
    "pc_gamg_esteig_ksp_max_it": 30,
    "pc_gamg_coarse_eq_limit": 500,
}


def read(name, kind, first, count):
    offset = int(first) * numpy.dtype(kind).itemsize
    values = numpy.fromfile(os.path.join(FOLDER, name), kind, int(count), offset=offset)
    if len(values) != count:
        raise OSError(f"the file {name} is incomplete on rank {WORLD.rank}")
    return values


def write(name, vector):
    """A file for each rank, since network file systems do not merge writes to one page."""
    vector.array_r.tofile(os.path.join(FOLDER, f"{name}-{WORLD.rank}"))


def read_matrix(nodes, size):
    first, end = (nodes * rank // WORLD.size for rank in (WORLD.rank, WORLD.rank + 1))
    starts = read("rowStart", numpy.int32, first, end - first + 1).astype(numpy.int64)
    count = starts[-1] - starts[0]
    columns = read("columns", numpy.int32, starts[0], count).astype(PETSc.IntType)
    blocks = read("values", numpy.float64, starts[0] * size**2, count * size**2)
    by_rows = blocks.reshape(count, size, size).transpose(0, 2, 1).ravel()
    starts = (starts - starts[0]).astype(PETSc.IntType)

    rows = ((end - first) * size, nodes * size)
    if size == 1:
        return PETSc.Mat().createAIJ((rows, rows), csr=(starts, columns, by_rows))
    blocked = PETSc.Mat().createBAIJ((rows, rows), size, csr=(starts, columns))
    blocked.setValuesBlockedCSR(starts, columns, by_rows)
    blocked.assemble()
    matrix = blocked.convert("aij", PETSc.Mat())
    blocked.destroy()
    return matrix


class Solver:
    """Preconditioned conjugate gradients, a step at a time: Lamella decides when to stop."""

    def __init__(self):
        self.objects = []

    def own(self, petsc_object):
        self.objects.append(petsc_object)
        return petsc_object

    def vector(self):
        return self.own(self.matrix.createVecRight())

    def fill(self, vector, name):
        first, end = vector.getOwnershipRange()
        vector.setArray(read(name, numpy.float64, first, end - first))
        return vector

    def near_null_space(self, count):
        """PETSc wants it orthonormal. Modes that depend on earlier ones are left out."""
        basis = []
        for index in range(count):
            mode = self.fill(self.vector(), f"mode-{index}")
            length = mode.norm()
            for earlier in 2 * basis:
                mode.axpy(-mode.dot(earlier), earlier)
            if mode.normalize() > 1e-10 * length:
                basis.append(mode)
        return self.own(PETSc.NullSpace().create(vectors=basis))

    def load(self):
        while self.objects:
            self.objects.pop().destroy()
        with open(os.path.join(FOLDER, "system.json"), encoding="utf-8") as file:
            system = json.load(file)
        self.matrix = self.own(read_matrix(system["nodes"], system["blockSize"]))
        self.matrix.setOption(PETSc.Mat.Option.SPD, True)
        self.matrix.setNearNullSpace(self.near_null_space(system["modes"]))
        uses_hypre = system["blockSize"] == 1 and PETSc.Sys.hasExternalPackage("hypre")
        self.cycle = self.own(PETSc.PC().create())
        self.cycle.setOperators(self.matrix)
        PETSc.Options()["pc_type"] = "hypre" if uses_hypre else "gamg"
        self.cycle.setFromOptions()
        self.cycle.setUp()
        self.solution, self.residual, self.direction = self.vector(), self.vector(), self.vector()
        self.preconditioned, self.image, self.given = self.vector(), self.vector(), self.vector()
        return {"preconditioner": "boomeramg" if uses_hypre else "gamg"}

    def start(self):
        self.matrix.mult(self.fill(self.solution, "start"), self.residual)
        self.residual.aypx(-1, self.fill(self.given, "load"))
        self.direction.set(0)
        self.previous_weight = float("inf")
        return self.measure()

    def step(self):
        carried = self.weight / self.previous_weight
        self.direction.aypx(carried, self.preconditioned)
        self.matrix.mult(self.direction, self.image)
        curvature = self.direction.dot(self.image)
        if not curvature > 0:
            raise ArithmeticError("the matrix is not positive definite")
        length = self.weight / curvature
        self.solution.axpy(length, self.direction)
        self.residual.axpy(-length, self.image)
        self.previous_weight = self.weight
        return {"length": length, "carried": carried, **self.measure()}

    def measure(self):
        self.cycle.apply(self.residual, self.preconditioned)
        self.weight = self.residual.dot(self.preconditioned)
        if abs(self.weight) < UNDERFLOW:
            return {"residualNorm": 0, "weight": 0}
        if not 0 < self.weight < float("inf"):
            raise ArithmeticError("the preconditioner is not positive definite")
        return {"residualNorm": self.residual.norm(), "weight": self.weight}

    def fetch(self):
        write("solution", self.solution)
        write("residual", self.residual)
        return {}

    def precondition(self):
        self.cycle.apply(self.fill(self.given, "given"), self.image)
        write("image", self.image)
        return {}


def commands():
    """A sum over the ranks spreads each command, so that mpi4py is not needed."""
    shared = PETSc.Vec().createMPI((1, WORLD.size))
    while True:
        line = sys.stdin.readline().strip() if WORLD.rank == 0 else ""
        shared.setArray([COMMANDS.index(line or "end")])
        command = COMMANDS[int(shared.sum())]
        if command == "end":
            return
        yield command


def main():
    for name, value in OPTIONS.items():
        PETSc.Options()[name] = value
    solver = Solver()
    if WORLD.rank == 0:
        say("ready", ranks=WORLD.size, version=".".join(map(str, PETSc.Sys.getVersion())))
    for command in commands():
        reply = getattr(solver, command)()
        WORLD.barrier()
        if WORLD.rank == 0:
            say(command, **reply)


try:
    main()
except Exception as error:
    say("failed", cause=" ".join(str(error).split())[-300:] or type(error).__name__)
    # An orderly exit would wait for the other ranks, which wait for this one.
    os._exit(1)
