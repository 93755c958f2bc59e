"""The workloads of workloads.mjs in QuTiP, SymPy and SciPy. Prints the seconds of each as JSON."""

import contextlib
import json
import os
import sys
import timeit
import warnings

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
warnings.filterwarnings("ignore")
with contextlib.redirect_stdout(sys.stderr):
    import numpy
    import qutip
    import scipy.linalg
    import sympy
    from sympy.physics.quantum import Dagger, boson, operatorordering

OLD = int(qutip.__version__.partition(".")[0]) < 5
TIMES = numpy.arange(11.0)


def fastest(work, units=1):
    with contextlib.redirect_stdout(sys.stderr):
        return min(timeit.repeat(work, number=1, repeat=3)) / units


def diffusive(hamiltonian, seen, unseen, units):
    """Euler's method is the peer's cheapest at this step."""
    size = hamiltonian.shape[0]
    setup = (
        {"solver": "euler", "nsubsteps": 1000, "method": "homodyne", "progress_bar": qutip.ui.BaseProgressBar()}
        if OLD
        else {"options": {"method": "euler", "dt": 0.001, "progress_bar": False}}
    )
    setup.update(sc_ops=[seen], c_ops=[unseen], e_ops=[qutip.num(size)], ntraj=units)
    return fastest(lambda: qutip.smesolve(hamiltonian, qutip.fock_dm(size, 0), TIMES, **setup), units)


def ordering():
    sympy.core.cache.clear_cache()
    mode = boson.BosonOp("b")
    operatorordering.normal_ordered_form(sympy.expand((mode + Dagger(mode)) ** 8), recursive_limit=100)


mode, number, vacuum = qutip.destroy(50), qutip.num(50), qutip.fock(50, 0)
kerr = 0.1 * number + 0.025 * number * (number - 1) + 2 * mode + 2 * mode.dag()
loss, gain = numpy.sqrt(1.2) * mode, numpy.sqrt(0.2) * mode.dag()
half = qutip.destroy(2) / numpy.sqrt(2)
serial = {"map_func": qutip.serial_map, "progress_bar": None} if OLD else {"options": {"progress_bar": False}}
row, column = numpy.indices((400, 200))
entries = numpy.sin(1 + 37 * row + 11 * column**2 + row * column) / numpy.sqrt(200)
one = numpy.eye(200)

seconds = {
    "qubit-homodyne": diffusive(qutip.sigmax(), half, half, 20),
    "kerr-homodyne": diffusive(kerr, loss, gain, 2),
    "kerr-counting": fastest(lambda: qutip.mcsolve(kerr, vacuum, TIMES, [loss, gain], e_ops=[number], ntraj=50, **serial), 50),
    "kerr-lindblad": fastest(lambda: qutip.mesolve(kerr, vacuum, TIMES, [loss, gain], e_ops=[number])),
    "kerr-steady": fastest(lambda: qutip.steadystate(kerr, [loss, gain])),
    "normal-order": fastest(ordering),
    "riccati": fastest(lambda: scipy.linalg.solve_continuous_are(entries[:200], entries[200:].T, one, one)),
}
versions = ", ".join(f"{module.__name__} {module.__version__}" for module in (qutip, sympy, scipy))
print(json.dumps({"versions": versions, "seconds": seconds}))
