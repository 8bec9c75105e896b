; Unfolding the calls that have constructors only makes this larger.
(set-info :status unsat)
(declare-datatype T ((a) (g (g1 T))))
(define-fun-rec p ((s T) (t T)) Bool
  (or (= s a) (exists ((u T) (v T)) (and (= s (g u)) (= t (g v)) (p s v) (p u s)))))
(define-fun-rec q ((s T) (t T)) Bool
  (or (= s a) (exists ((u T) (v T)) (and (= s (g u)) (= t (g v)) (q s v) (q u s)))))
(declare-const x T)
(declare-const y T)
(assert (p x y))
(assert (not (q x y)))
(check-sat)
