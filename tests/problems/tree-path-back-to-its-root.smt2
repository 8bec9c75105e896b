; The path ends where it starts, so an induction must tell the two apart.
(set-logic ALL)
(set-info :status unsat)
(declare-sort L 0)
(declare-datatype Node ((node (left L) (right L))))
(declare-heap (L Node))
(define-fun-rec tree ((a L)) Bool
  (or (and (= a (as nil L)) emp)
      (exists ((l L) (r L)) (sep (pto a (node l r)) (tree l) (tree r)))))
(define-fun-rec down ((a L) (b L)) Bool
  (or (and (= a b) emp)
      (exists ((l L) (r L)) (sep (pto a (node l r)) (down l b) (tree r)))
      (exists ((l L) (r L)) (sep (pto a (node l r)) (tree l) (down r b)))))
(define-fun-rec up ((a L) (b L)) Bool
  (or (and (= a b) emp)
      (exists ((u L) (r L)) (sep (pto u (node b r)) (up a u) (tree r)))
      (exists ((u L) (l L)) (sep (pto u (node l b)) (up a u) (tree l)))))
(declare-const x L)
(assert (down x x))
(assert (not (up x x)))
(check-sat)
