; The second rule derives nothing, and must not be unfolded for ever.
(set-info :status unsat)
(declare-datatype T ((a) (g (g1 T))))
(define-fun-rec p ((s T)) Bool (or (distinct s a) (and (= s a) (p s) (p s))))
(assert (p a))
(check-sat)
