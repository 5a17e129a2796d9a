import copy
import gc
import itertools
import os
import pickle
import random
import unittest
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

from facet import BudgetError, Constraint, FacetError, Generator, Polyhedron, _native


def triangle() -> Polyhedron:
    return Polyhedron(2, [Constraint([1]), Constraint([0, 1]), Constraint([-2, -1], 1)])


def points(*all: tuple[int, int]) -> Polyhedron:
    return Polyhedron.from_generators(2, map(Generator, all))


class Operations(unittest.TestCase):
    def test_both_descriptions(self) -> None:
        corners = {Generator([0, 0]), Generator([0, 1]), Generator([1, 0], 2)}
        self.assertEqual(set(triangle().generators()), corners)
        self.assertEqual(Polyhedron.from_generators(2, corners), triangle())
        self.assertEqual(hash(Polyhedron.from_generators(2, corners)), hash(triangle()))
        self.assertEqual(Polyhedron(1).generators(), (Generator([0]), Generator([1], kind="line")))
        self.assertNotEqual(Polyhedron(1), Polyhedron(2))

    def test_integers_are_exact(self) -> None:
        huge = 10**5000 + 1  # past Python's limit for decimal text
        ray = Polyhedron(1, [Constraint([-3], -huge)])
        self.assertTrue(ray.bounds([1]) == (None, Fraction(-huge, 3)))
        self.assertTrue(ray.constraints() == (Constraint([-3], -huge),))

    def test_intersection_agrees_with_arithmetic(self) -> None:
        rng = random.Random(1)
        for _ in range(30):
            rows = [[rng.randint(-3, 3) for _ in range(3)] for _ in range(4)]
            p, q = (Polyhedron(2, [Constraint(r[:2], r[2]) for r in half]) for half in (rows[:2], rows[2:]))
            both = p & q
            self.assertTrue(both <= p <= p | q)
            for x, y in itertools.product(range(-2, 3), repeat=2):
                self.assertEqual((x, y) in both, all(a * x + b * y + c >= 0 for a, b, c in rows))

    def test_a_loop(self) -> None:
        start = points((0, 0))
        once = start | start.image(0, [1], 1).image(1, [0, 1], 2)
        head = start.widen(once, Constraint([-1], 10))
        self.assertEqual(head, points((0, 0), (10, 20)))
        self.assertEqual(head.preimage(0, [1], 0, 2), points((0, 0), (20, 20)))
        self.assertEqual(head.project(1).bounds([1]), (0, 20))
        self.assertEqual(head.forget(1), head.project(0).add_dims(1))
        self.assertTrue(head.constrain(Constraint([1], -11, equality=True)).is_empty())
        self.assertFalse(head.is_empty() or start.includes(head))

    def test_threads(self) -> None:
        with ThreadPoolExecutor(4) as pool:
            tops = pool.map(lambda n: (triangle() | points((0, n))).bounds([0, 1])[1], range(1, 100))
        self.assertEqual(list(tops), list(range(1, 100)))


class Errors(unittest.TestCase):
    def test_bad_arguments(self) -> None:
        self.assertRaises(TypeError, Constraint, [0.5])
        self.assertRaises(TypeError, triangle().hull, None)
        self.assertRaises(ValueError, Polyhedron, -1)
        self.assertRaises(ValueError, Polyhedron, 10**12)
        self.assertRaisesRegex(FacetError, "dimension", Polyhedron, 1, [Constraint([0, 1])])
        self.assertRaisesRegex(FacetError, "dimension", triangle().hull, Polyhedron(3))
        self.assertRaisesRegex(FacetError, "point", Polyhedron.from_generators, 1, [Generator([1], kind="ray")])

    def test_budget(self) -> None:
        sides = [Constraint([0] * i + [sign], 1) for i in range(40) for sign in (1, -1)]
        self.assertRaises(BudgetError, Polyhedron(40, sides).generators, budget=100_000)

    @unittest.skipUnless(hasattr(os, "fork"), "needs fork")
    def test_a_forked_child_is_refused(self) -> None:
        child = os.fork()
        if child == 0:
            try:
                triangle()
            except FacetError:
                os._exit(7)
            os._exit(0)
        self.assertEqual(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), 7)


class Memory(unittest.TestCase):
    def test_handles_are_freed(self) -> None:
        gc.collect()
        before = _native.call("live")
        kept = [triangle() | triangle() for _ in range(100)]
        self.assertEqual(_native.call("live"), before + 100)
        del kept
        self.assertEqual(_native.call("live"), before)

    def test_copies_outlive_a_closed_original(self) -> None:
        with triangle() as original:
            copies = [copy.copy(original), pickle.loads(pickle.dumps(original))]
        original.close()
        self.assertRaisesRegex(FacetError, "closed", original.is_empty)
        self.assertRaisesRegex(FacetError, "closed", triangle().hull, original)
        self.assertIn("closed", repr(original))
        self.assertEqual(copies, [triangle(), triangle()])
