; The induction needs nil to become a variable.
(set-info :status unsat)
(declare-sort L 0)
(declare-datatype N ((node (next L) (key Int))))
(declare-heap (L N))
(define-fun-rec backwards ((a L) (b L) (k Int)) Bool
  (or (pto a (node b k)) (exists ((u L)) (sep (backwards a u k) (pto u (node b k))))))
(define-fun-rec forwards ((a L) (b L) (k Int)) Bool
  (or (and (= a b) emp) (exists ((u L)) (sep (pto a (node u k)) (forwards u b k)))))
(declare-const x L)
(declare-const i Int)
(assert (backwards x nil i))
(assert (not (forwards x nil i)))
(check-sat)
