; The guard of the lemma comes from equations without a coefficient of 1.
(set-info :status unsat)
(declare-sort L 0)
(declare-heap (L L))
(define-fun-rec p ((a L) (b L) (n Int)) Bool
  (or (and (= a b) (= n 0) emp) (exists ((u L)) (sep (pto a u) (p u b (- n 2))))))
(define-fun-rec q ((a L) (b L) (n Int)) Bool
  (or (and (= a b) (= n 0) emp) (exists ((u L)) (sep (pto a u) (q u b (- n 2))))))
(declare-const x L)
(declare-const y L)
(declare-const z L)
(declare-const i Int)
(declare-const j Int)
(assert (sep (p x y i) (p y z j)))
(assert (not (q x z (+ i j))))
(check-sat)
