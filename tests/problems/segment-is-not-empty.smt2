; The second heap is of use only on the right side.
(set-info :status unsat)
(declare-sort L 0)
(declare-heap (L L))
(define-fun-rec ls ((a L) (b L)) Bool
  (or (and (= a b) emp) (exists ((u L)) (sep (pto a u) (ls u b)))))
(declare-const x L)
(declare-const y L)
(assert (and (distinct x y) (ls x y)))
(assert emp)
(check-sat)
