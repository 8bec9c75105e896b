; A path from the root is also one from the hole, which needs an induction on the latter.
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
(declare-const y L)
(assert (down x y))
(assert (not (up x y)))
(check-sat)
