; The halves are joined in their own predicate first, which adds up their lengths.
(set-logic ALL)
(set-info :status unsat)
(declare-sort L 0)
(declare-heap (L L))
(define-fun-rec ls ((a L) (b L) (n Int)) Bool
  (or (and (= a b) (= n 0) emp)
      (exists ((u L)) (sep (pto a u) (ls u b (- n 1))))))
(define-fun-rec pairs ((a L) (b L)) Bool
  (or (and (= a b) emp)
      (exists ((u L) (v L)) (sep (pto a u) (pto u v) (pairs v b)))))
(declare-const x L)
(declare-const y L)
(declare-const z L)
(declare-const n Int)
(assert (sep (ls x y n) (ls y z n)))
(assert (not (pairs x z)))
(check-sat)
