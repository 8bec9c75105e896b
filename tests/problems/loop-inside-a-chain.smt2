; The middle segment starts where it ends, and the last one grows from its far end.
(set-logic ALL)
(set-info :status unsat)
(declare-sort L 0)
(declare-heap (L L))
(define-fun-rec ls ((a L) (b L)) Bool
  (or (and (= a b) emp)
      (exists ((u L)) (sep (pto a u) (ls u b)))))
(define-fun-rec sl ((a L) (b L)) Bool
  (or (and (= a b) emp)
      (exists ((u L)) (sep (pto u b) (sl a u)))))
(declare-const x L)
(declare-const y L)
(declare-const z L)
(assert (sep (ls x y) (ls y y) (sl y z)))
(assert (not (sl x z)))
(check-sat)
