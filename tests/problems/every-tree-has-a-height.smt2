; The hypothesis serves both children, and then the heights are compared.
(set-logic ALL)
(set-info :status unsat)
(declare-sort L 0)
(declare-datatype Node ((node (left L) (right L))))
(declare-heap (L Node))
(define-fun-rec tree ((a L)) Bool
  (or (and (= a (as nil L)) emp)
      (exists ((l L) (r L)) (sep (pto a (node l r)) (tree l) (tree r)))))
(define-fun-rec high ((a L) (n Int)) Bool
  (or (and (= a (as nil L)) (= n 0) emp)
      (exists ((l L) (r L) (i Int) (j Int))
        (and (= n (+ 1 (ite (< i j) j i))) (sep (pto a (node l r)) (high l i) (high r j))))))
(declare-const x L)
(assert (tree x))
(assert (not (exists ((n Int)) (high x n))))
(check-sat)
