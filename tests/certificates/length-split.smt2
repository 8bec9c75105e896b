; A list of 1,000 cells splits anywhere. The proof generalises the number.
(set-info :status unsat)
(declare-sort Loc 0)
(declare-heap (Loc Loc))

(define-fun-rec ls ((from Loc) (to Loc) (n Int)) Bool
  (or (and (= from to) (= n 0) emp)
      (exists ((next Loc)) (sep (pto from next) (ls next to (- n 1))))))

(declare-const x Loc)
(declare-const k Int)
(assert (and (<= 0 k 1000) (ls x nil 1000)))
(assert (not (exists ((y Loc)) (sep (ls x y k) (ls y nil (- 1000 k))))))
(check-sat)
