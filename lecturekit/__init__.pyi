from . import classical as classical
from . import explore as explore
from .boolean.bits import bit_strings as bit_strings
from .boolean.files import read_function as read_function
from .boolean.function import BooleanFunction as BooleanFunction
from .exercises.api import check as check
from .exercises.api import exercise_names as exercise_names
from .exercises.api import hint as hint
from .exercises.api import solution as solution
from .quantum.algorithms import bernstein_vazirani as bernstein_vazirani
from .quantum.algorithms import deutsch as deutsch
from .quantum.algorithms import deutsch_jozsa as deutsch_jozsa
from .quantum.operations import reflect_about_mean as reflect_about_mean
from .quantum.oracle import Oracle as Oracle
from .quantum.qasm import to_qasm as to_qasm
from .quantum.queries import count_queries as count_queries
from .quantum.search import grover as grover
from .quantum.states import bloch_vector as bloch_vector
from .quantum.states import state as state
from .quantum.tracing import trace as trace
from .views.kets import ket as ket
from .views.tables import table as table

__version__: str
