; Lengths add up.
(set-info :status unsat)
(declare-sort Loc 0)
(declare-heap (Loc Loc))

(define-fun-rec ls ((from Loc) (to Loc) (n Int)) Bool
  (or (and (= from to) (= n 0) emp)
      (exists ((next Loc)) (sep (pto from next) (ls next to (- n 1))))))

(declare-const x Loc)
(declare-const y Loc)
(declare-const z Loc)
(declare-const m Int)
(declare-const n Int)
(assert (sep (ls x y m) (ls y z n)))
(assert (not (ls x z (+ m n))))
(check-sat)
