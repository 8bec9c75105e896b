; The first piece starts where the list does, which the right side does not say.
(set-logic ALL)
(set-info :status unsat)
(declare-sort L 0)
(declare-heap (L L))
(define-fun-rec ls ((a L) (b L) (n Int)) Bool
  (or (and (= a b) (= n 0) emp)
      (exists ((u L)) (sep (pto a u) (ls u b (- n 1))))))
(declare-const x L)
(declare-const y L)
(assert (ls x y 500))
(assert (not (exists ((s L) (u L) (v L) (n Int)) (sep (ls s u 70) (ls u v n) (ls v y 300)))))
(check-sat)
