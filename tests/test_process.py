"""The solver as a long-lived process on a pipe."""

import signal
import subprocess
import time

from harness import LISTS, PATIENCE, SANITIZED, SOLVER, Pipe, cases, pigeons, same

COUNTER = """(declare-sort L 0) (declare-heap (L L)) (declare-const x L)
(define-fun-rec len ((a L) (n Int)) Bool
  (or (and (= n 0) emp) (exists ((u L)) (sep (pto a u) (len u (- n 1))))))
(assert (len x 1000000000))"""


def test_answer_needs_no_newline():
    with Pipe() as solver:
        same(solver.ask("(check-sat)"), "sat")
        same(solver.ask("(assert false)(check-sat)"), "unsat")


def test_exit_does_not_wait_for_the_end_of_input():
    with Pipe() as solver:
        solver.tell("(exit)")
        same(solver.process.wait(), 0)


@cases({"propositional": (pigeons(14),), "building a model": (COUNTER,)})
def test_timeout(query):
    with Pipe("--timeout", "50") as solver:
        same(solver.ask(f"(push){query}(check-sat)"), "unknown")
        same(solver.ask("(get-info :reason-unknown)"), "(:reason-unknown timeout)")
        same(solver.ask("(pop)(set-option :timeout 0)(check-sat)"), "sat")


def test_memory_limit():
    with Pipe("--memory", "150") as solver:
        same(solver.ask(f"(push){COUNTER}(check-sat)"), "unknown")
        same(solver.ask("(get-info :reason-unknown)"), "(:reason-unknown memout)")
        same(solver.ask(f"(pop){LISTS}(assert (ls x y))(check-sat)"), "sat")
        assert SANITIZED or solver.resident_kilobytes() < 50_000


def test_interrupt_ends_the_query_only():
    with Pipe() as solver:
        same(solver.ask(f'(push){pigeons(14)}(echo "ready")'), '"ready"')
        solver.tell('(check-sat)(pop)(check-sat)')
        # A signal that comes before the query starts is ignored, so it is repeated.
        while not solver.has_output(0.05):
            solver.process.send_signal(signal.SIGINT)
        same(solver.ask(""), "unknown")
        solver.ask("")
        solver.process.send_signal(signal.SIGINT)
        time.sleep(0.05)
        same(solver.ask("(check-sat)"), "sat")


def test_closed_output_ends_the_process_quietly():
    with subprocess.Popen([SOLVER], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        process.stdin.write(b"(check-sat)(check-sat)")
        process.stdin.flush()
        same((process.wait(PATIENCE), process.stderr.read()), (0, b""))


def test_memory_is_flat_over_many_rounds():
    def batch(solver, first):
        for start in range(first, first + rounds, 50):
            solver.tell("".join(f"(push)(declare-const v{i} L)(assert (sep (ls x v{i}) (pto v{i} y)))"
                                f"(assert (not (ls x {'yz'[i % 2]})))(check-sat)(pop)"
                                for i in range(start, start + 50)))
            same([solver.ask("") for _ in range(50)], ["unsat", "sat"] * 25)
        return solver.resident_kilobytes()

    rounds = 500 if SANITIZED else 25_000
    with Pipe() as solver:
        solver.tell(LISTS)
        sizes = [batch(solver, i * rounds) for i in range(4)]
        assert SANITIZED or sizes[3] < sizes[0] + 2048, sizes
