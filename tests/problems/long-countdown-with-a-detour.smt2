; The length falls by one but for a jump in the middle, where carrying on would break the rule.
(set-info :status sat)
(declare-sort L 0)
(declare-heap (L L))
(define-fun-rec run ((a L) (n Int)) Bool
  (or (and (= n 0) (= a nil) emp)
      (exists ((u L) (m Int))
        (and (> n 0) (= m (- n (ite (= n 700) 300 1))) (sep (pto a u) (run u m))))))
(declare-const x L)
(assert (run x 2000))
(check-sat)
